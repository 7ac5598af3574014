import {expect, test} from 'vitest'
import {manifest} from './sources.js'

// What is exported once must keep working, so a name is added here on purpose and never taken away.
const exported = {
  '.': `acrossRegions default remarkCommentBlocks remarkImports remarkKeyedBlocks remarkOverlay remarkParts remarkQuilt remarkSections
    remarkSegments remarkSnippets remarkTypedBlocks`,
  './parse': 'default',
  './sections': 'default',
  './parts': 'default',
  './comment-blocks': 'default',
  './segments': 'default',
  './typed-blocks': 'default',
  './keyed-blocks': 'default',
  './imports': 'default',
  './snippets': 'default',
  './overlay': 'applyOverlay default diffMarkdown rebaseOverlay',
  './lint': 'default',
  './schemas': `BgColorSchema BlogPostFrontMatterSchema BlogPostPageSchema FeatureGridSectionSchema HorizontalAlignSchema
    IntroSectionSchema MarkdownImageMetadataSchema MarkdownSectionSchema PageFrontMatterSchema PageMetadataSchema PageSchema
    SectionFrontMatterSchema SectionLayoutSchema SingleSectionSchema StepsSectionSchema StepsVariantSchema
    ThreeColumnSectionSchema TwoColumnSectionSchema VerticalAlignSchema builtInBlogParserSchemas builtInPageParserSchemas
    calculateReadingTimeInMinutes getBlogDisplaySubtitle getBlogDisplayTitle joinMarkdownSections withBlogPostMetadata
    withPageMetadata`,
  './readers': `MarkdownContentError createMarkdownParser extractBlocks parseBlockdown parseFrontMatterBlock parseKeyedBlocks
    parseMultidoc readJsonWithImports readSegments renderKeyedBlocks zodIssuesToMarkdownContentIssues`,
  './patch': `AmbiguousPositionError DuplicateIdError EditorNodeMissingError EditorNodeTypeMismatchError InvalidPointerError
    InvalidResolutionInputError InvalidRootError InvalidSchemaError MalformedPatchError MalformedTreeError MissingCodecError
    MissingPatchIdError TreePatchError UnsupportedPatchOperationError UnsupportedRuntimeValueError UnsupportedTransformError
    applyPatch createDocument createEditor createResolutionSession decodePersistedValue defaultJsonValueAdapter diffTrees
    encodePersistedValue materialize patchBuilder pathToPointer pointerToPath rebasePatch validatePatch`,
  './astro': 'default',
  './starlight': 'quiltLoader',
  './docusaurus': 'default',
  './vite': 'default',
  './next': 'default'
}

test('the entries', () => {
  expect(Object.keys(manifest.exports)).toEqual([...Object.keys(exported), './style.css', './package.json'])
})

test.each(Object.entries(exported))('%s', async (entry, names) => {
  const module = await import(/* @vite-ignore */ `remark-quilt${entry.slice(1)}`)
  expect(Object.keys(module).sort()).toEqual(names.split(/\s+/))
})
