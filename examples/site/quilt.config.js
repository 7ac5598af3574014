import {builtInPageParserSchemas as page} from 'remark-quilt/schemas'

export default {
  root: 'examples/site/pages',
  sections: {
    pageSchema: page.pageFrontMatterSchema,
    sectionSchema: page.sectionFrontMatterSchema,
    implicit: true
  }
}
