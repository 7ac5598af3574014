import type {Grammar, Marker, NearMiss} from '../../markers/grammar.js'
import {warning} from '../../messages/problem.js'
import {quote} from '../../messages/wording.js'
import type {Block} from '../../tree/nodes.js'

const html = /^<!--\s*(end-)?(block|custom-block):id=([^\s>]+?)\s*-->/
const mdx = /^\{\s*\/\*\s*(end-)?(block|custom-block):id=([^\s>]+?)\s*\*\/\s*\}/
const almost = /^(?:<!--|\{\s*\/\*)\s*(?:end[ _-]?)?(?:custom[ _-]?)?block\s*:\s*id\s*=[^>}]{0,200}[>}]?/i

export const commentGrammar: Grammar = {
  name: 'comment',
  marksOnly: true,
  inline: true,
  open(text) {
    if (!/block\s*:\s*id\s*=/i.test(text.source)) return undefined
    return {starts: text.mdx ? '<{' : '<', match: (site) => readComment(site.text)}
  },
  write(region) {
    if (region.type !== 'block' || region.id === undefined) return undefined
    const {open = '', close} = region.data?.marker ?? {}
    const name = region.name === 'custom-block' ? region.name : 'block'
    const key = `${name}:id=${region.id.replace(/[\s>]+|\*\//g, '-')}`
    const written = readComment(open)
    if (written?.role === 'open' && written.key === key && close) return {open, close}
    const [start, end] = open.startsWith('{') ? ['{/*', '*/}'] : ['<!--', '-->']
    return {open: `${start} ${key} ${end}`, close: `${start} end-${key} ${end}`}
  }
}

function readComment(line: string): Marker | NearMiss | undefined {
  const match = html.exec(line) ?? mdx.exec(line)
  if (!match) {
    const near = almost.exec(line)?.[0]
    if (near === undefined) return undefined
    const reason = `Unexpected ${quote(near)}, which is not a marker, expected the form \`<!-- block:id=name -->\` on one line, in lower case and with no space in the id`
    return {role: 'miss', problem: warning('marker-near-miss', reason)}
  }
  const [text, end, name = '', written = ''] = match
  const id = written.normalize()
  const node: Block = {type: 'block', name, id, attributes: {}, children: []}
  return {role: end ? 'close' : 'open', key: `${name}:id=${id}`, text, node}
}
