import english from './quilt.config.js'

// The French site has no pages of its own, only PO files. Their text is model-translated.
export default {
  ...english,
  // The PO files add `lang`, which the built-in schema would drop.
  sections: {...english.sections, pageSchema: english.sections.pageSchema.loose()},
  overlay: {directory: 'examples/site/fr'}
}
