import type {AlignType, Nodes, Root} from 'mdast'
import type {Position} from 'unist'

/** Where the header keeps each number, in words of 32 bits. */
const header = {nodeSize: 4, nodes: 6, children: 8, fields: 10, textSize: 11, text: 12}
/** The same for the record of one node. Its position is the six words from `position` on. */
const record = {type: 1, position: 3, firstChild: 9, childCount: 10, fields: 11}

const alignments: readonly AlignType[] = [null, 'left', 'right', 'center']
const referenceTypes = ['shortcut', 'collapsed', 'full']
const checkedStates = [false, true, null]
const decoder = new TextDecoder('utf-8', {ignoreBOM: true})

/**
 * Builds mdast from the buffer that Sätteri's native module returns.
 *
 * The buffer has a header, a record of fixed size for each node, lists of children, the fields that depend on a node's
 * type, and one text that all strings are ranges of. Sätteri has a reader of its own. This one writes the fields in
 * remark's order, so that the tree is the same as JSON too, and adds the `data` that remark-math adds.
 * It recurses, so the caller must have bounded the depth.
 */
export function readBuffer(buffer: Uint8Array): Root {
  return new BufferReader(buffer.byteOffset % 4 === 0 ? buffer : Uint8Array.from(buffer)).node(0) as Root
}

class BufferReader {
  readonly #bytes: Uint8Array
  readonly #words: Uint32Array
  readonly #text: string
  readonly #nodes: number
  readonly #nodeSize: number
  readonly #children: number
  readonly #fields: number

  constructor(bytes: Uint8Array) {
    this.#bytes = bytes
    this.#words = new Uint32Array(bytes.buffer, bytes.byteOffset, bytes.byteLength >> 2)
    const textStart = this.#word(header.text)
    this.#text = decoder.decode(bytes.subarray(textStart, textStart + this.#word(header.textSize)))
    this.#nodes = this.#word(header.nodes) >> 2
    this.#nodeSize = this.#word(header.nodeSize) >> 2
    this.#children = this.#word(header.children) >> 2
    this.#fields = this.#word(header.fields)
  }

  node(id: number): object {
    const at = this.#nodes + id * this.#nodeSize
    const type = this.#byte(at + record.type, 0)
    const own = (this.#fields + this.#word(at + record.fields)) >> 2
    const position = this.#position(at + record.position)
    switch (type) {
      case 0:
        return {type: 'root', children: this.#childrenOf(at), position}
      case 1:
        return {type: 'paragraph', children: this.#childrenOf(at), position}
      case 2:
        return {type: 'heading', depth: this.#byte(own, 0), children: this.#childrenOf(at), position}
      case 3:
        return {type: 'thematicBreak', position}
      case 4:
        return {type: 'blockquote', children: this.#childrenOf(at), position}
      case 5:
        return {
          type: 'list',
          ordered: this.#byte(own, 4) !== 0,
          start: this.#byte(own, 4) === 0 ? null : this.#word(own),
          spread: this.#byte(own, 5) !== 0,
          children: this.#childrenOf(at),
          position
        }
      case 6:
        return {
          type: 'listItem',
          spread: this.#byte(own, 1) !== 0,
          checked: checkedStates[this.#byte(own, 0)],
          children: this.#childrenOf(at),
          position
        }
      case 7:
        return {type: 'html', value: this.#string(own), position}
      case 8:
        return {
          type: 'code',
          lang: this.#string(own) || null,
          meta: this.#string(own + 2) || null,
          value: this.#string(own + 4),
          position
        }
      case 9:
        return {
          type: 'definition',
          identifier: this.#string(own + 4),
          label: this.#string(own + 6),
          title: this.#string(own + 2) || null,
          url: this.#string(own),
          position
        }
      case 10:
        return {type: 'text', value: this.#string(own), position}
      case 11:
        return {type: 'emphasis', children: this.#childrenOf(at), position}
      case 12:
        return {type: 'strong', children: this.#childrenOf(at), position}
      case 13:
        return {type: 'inlineCode', value: this.#string(own), position}
      case 14:
        return {type: 'break', position}
      case 15:
        return {
          type: 'link',
          title: this.#string(own + 2) || null,
          url: this.#string(own),
          children: this.#childrenOf(at),
          position
        }
      case 16:
        return {
          type: 'image',
          title: this.#string(own + 4) || null,
          url: this.#string(own),
          alt: this.#string(own + 2),
          position
        }
      case 17:
        return {type: 'linkReference', children: this.#childrenOf(at), position, ...this.#reference(own)}
      case 18:
        return {type: 'imageReference', alt: this.#string(own + 5), position, ...this.#reference(own)}
      case 19:
        return {
          type: 'footnoteDefinition',
          identifier: this.#string(own),
          label: this.#string(own + 2),
          children: this.#childrenOf(at),
          position
        }
      case 20:
        return {
          type: 'footnoteReference',
          identifier: this.#string(own),
          label: this.#string(own + 2),
          position
        }
      case 21:
        return {type: 'table', align: this.#alignments(own), children: this.#childrenOf(at), position}
      case 22:
        return {type: 'tableRow', children: this.#childrenOf(at), position}
      case 23:
        return {type: 'tableCell', children: this.#childrenOf(at), position}
      case 24:
        return {type: 'delete', children: this.#childrenOf(at), position}
      case 27:
        return {type: 'math', meta: this.#string(own) || null, ...mathFields(this.#string(own + 2)), position}
      case 28:
        return {type: 'inlineMath', ...inlineMathFields(this.#string(own + 2)), position}
      case 30:
        return this.#directive('containerDirective', at, own, position)
      case 31:
        return this.#directive('leafDirective', at, own, position)
      case 32:
        return this.#directive('textDirective', at, own, position)
      default:
        throw new TypeError(`Unexpected node of type ${type} from the native parser`)
    }
  }

  #childrenOf(at: number): object[] {
    const first = this.#children + this.#word(at + record.firstChild)
    const children = new Array<object>(this.#word(at + record.childCount))
    for (let index = 0; index < children.length; index++)
      children[index] = this.node(this.#word(first + index))
    return children
  }

  /** As in remark, the links that GFM finds in finished text have no position. */
  #position(at: number): Position | undefined {
    if (this.#word(at + 2) === 0) return undefined
    return {
      start: {line: this.#word(at + 2), column: this.#word(at + 3), offset: this.#word(at)},
      end: {line: this.#word(at + 4), column: this.#word(at + 5), offset: this.#word(at + 1)}
    }
  }

  #reference(own: number): object {
    const referenceType = referenceTypes[this.#byte(own + 4, 0)]
    return {label: this.#string(own + 2), identifier: this.#string(own), referenceType}
  }

  #alignments(own: number): unknown[] {
    return Array.from({length: this.#word(own)}, (_, index) => alignments[this.#byte(own + 1, index)])
  }

  #directive(type: string, at: number, own: number, position: Position | undefined): object {
    const pairs = Array.from({length: this.#word(own + 2)}, (_, index) => own + 4 + index * 4)
    const attributes = Object.fromEntries(pairs.map((pair) => [this.#string(pair), this.#string(pair + 2)]))
    const children = this.#childrenOf(at) as Nodes[]
    const [first] = children
    // Only a label can start on the line of the opening fence.
    if (first?.type === 'paragraph' && first.position?.start.line === position?.start.line)
      children[0] = {
        type: 'paragraph',
        data: {directiveLabel: true},
        children: first.children,
        position: first.position
      }
    return {type, name: this.#string(own), attributes, children, position}
  }

  #string(at: number): string {
    const start = this.#word(at)
    return this.#text.slice(start, start + this.#word(at + 1))
  }

  #word(at: number): number {
    return this.#words[at] as number
  }

  #byte(at: number, index: number): number {
    return this.#bytes[at * 4 + index] as number
  }
}

function mathFields(value: string): object {
  const properties = {className: ['language-math', 'math-display']}
  const code = {type: 'element', tagName: 'code', properties, children: [{type: 'text', value}]}
  return {value, data: {hName: 'pre', hChildren: [code]}}
}

function inlineMathFields(value: string): object {
  const hProperties = {className: ['language-math', 'math-inline']}
  return {value, data: {hName: 'code', hProperties, hChildren: [{type: 'text', value}]}}
}
