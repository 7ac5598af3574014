import * as toJs from 'estree-util-to-js'
import * as visitJs from 'estree-util-visit'
import * as directives from 'mdast-util-directive'
import * as entities from 'parse-entities'
import * as properties from 'property-information'
import * as styles from 'style-to-js'
import * as select from 'unist-util-select'

export const importTools = {
  directives: () => directives,
  entities: () => entities,
  properties: () => properties,
  select: () => select,
  styles: () => styles,
  toJs: () => toJs,
  visitJs: () => visitJs
}
