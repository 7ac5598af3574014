import {readdirSync, readFileSync} from 'node:fs'
import path from 'node:path'
import remarkFrontmatter from 'remark-frontmatter'
import remarkGfm from 'remark-gfm'
import remarkParse from 'remark-quilt/parse'
import {unified} from 'unified'
import {visit} from 'unist-util-visit'

const words =
  'river boat paddle current bridge heron reed weir jetty morning quiet water route guide season'.split(' ')

/** The same text for the same seed, and another for each other seed. */
export function paragraph(seed) {
  const word = (index) => words[(seed * 7 + index * index * 3 + index) % words.length]
  const run = (from, count) => Array.from({length: count}, (_, index) => word(from + index)).join(' ')
  return `Note ${seed}: ${run(0, 14)} *${word(3)}* ${run(20, 12)}\n[${word(5)}](./${word(6)}.md) ${run(40, 14)} \`${word(8)}\`.`
}

function generatedPage(number) {
  const chapters = Array.from({length: 6}, (_, chapter) => {
    const seed = number * 100 + chapter * 10
    const list = `- ${paragraph(seed + 2).split('\n')[0]}\n- ${words[chapter]}`
    const code = `\`\`\`js\nconst ${words[chapter]} = ${seed}\n\`\`\``
    const table = `| Boat | Rate |\n| --- | --- |\n| ${words[chapter]} | ${seed} |`
    return [
      `## Chapter ${chapter}`,
      paragraph(seed),
      paragraph(seed + 1),
      list,
      chapter % 2 ? code : table
    ].join('\n\n')
  })
  return `---\ntitle: Page ${number}\n---\n\n# Page ${number}\n\n${chapters.join('\n\n')}\n`
}

/** The pages of the folder named on the command line, or else generated ones: `{path, value}` each. */
export function ordinaryPages(folder = process.argv[2]) {
  if (!folder)
    return Array.from({length: 100}, (_, number) => ({path: `${number}.md`, value: generatedPage(number)}))
  return readdirSync(folder, {recursive: true})
    .filter((name) => name.endsWith('.md'))
    .sort()
    .map((name) => ({path: path.resolve(folder, name), value: readFileSync(path.join(folder, name), 'utf8')}))
}

const parser = unified().use(remarkParse).use(remarkGfm).use(remarkFrontmatter)
const rot13 = (text) =>
  text.replace(/[a-z]/g, (letter) => String.fromCharCode(97 + ((letter.charCodeAt(0) - 84) % 26)))

/** A language of the same length with no word in common. Code and links stay. */
export function translate(text) {
  let [result, from] = ['', 0]
  visit(parser.parse(text), (node) => {
    if (node.type === 'linkReference' || (node.type === 'link' && node.url === node.children[0]?.value))
      return 'skip'
    if (node.type !== 'text' || !node.position) return
    const {start, end} = node.position
    result +=
      text.slice(from, start.offset) +
      text
        .slice(start.offset, end.offset)
        .replace(/\{[^}]*\}+|&\w+;|([a-z]+)/g, (all, word) => (word ? rot13(word) : all))
    from = end.offset
  })
  return result + text.slice(from)
}
