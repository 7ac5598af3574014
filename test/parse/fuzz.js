// npm run fuzz -- [SECONDS [SEED [SETUP...]]]: compares the native parser with remark on random texts, for SECONDS of
// CPU time in all. It prints the smallest form of each text on which they differ, and then exits with 1.
// A third of the texts are damaged examples of CommonMark, or damaged pages from the folder that FUZZ_PAGES names.
// Another third are pairs of ordinary phrases.
import {tests} from 'commonmark-spec'
import {ordinaryPages} from '../bench/pages.js'
import {damagedMarkdown, markdownNoise, randomNumbers, shrink} from '../support/markdown-noise.js'
import {differ, parserPair, setups} from '../support/parser-pairs.js'
import {phrasePair, phrasePairs} from '../support/phrase-pairs.js'

const [seconds = 300, seed = Date.now() % 1e9, ...chosen] = process.argv.slice(2)
const names = chosen.length > 0 ? chosen : Object.keys(setups)
const unknown = names.find((name) => !setups[name])
if (unknown)
  throw new Error(`Unexpected setup \`${unknown}\`, expected one of ${Object.keys(setups).join(', ')}`)

const visible = (text) =>
  JSON.stringify(text).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)

const examples = tests.map(({markdown}) => markdown.replaceAll('→', '\t'))
const pages = ordinaryPages(process.env.FUZZ_PAGES ?? '').map(({value}) => value)

console.log(`seed ${seed}`)
const random = randomNumbers(Number(seed))
for (const name of names) {
  const parseBoth = parserPair(setups[name])
  const differing = new Set()
  const start = process.cpuUsage()
  let [texts, native] = [0, 0]
  for (; process.cpuUsage(start).user < (seconds * 1e6) / names.length; texts++) {
    const {noise} = setups[name]
    const pieces = [
      () => markdownNoise(random, noise),
      () => damagedMarkdown(random, texts % 2 ? examples : pages, noise),
      () => [...phrasePair(Math.floor(random() * phrasePairs))]
    ][texts % 3]()
    const pair = parseBoth(pieces.join(''))
    if (pair) native++
    if (differ(pair)) differing.add(shrink(pieces, (text) => differ(parseBoth(text))))
  }
  console.log(`${name}: ${texts} texts, ${native} parsed natively, ${differing.size} differ`)
  for (const text of differing) console.log(`  ${visible(text)}`)
  if (differing.size > 0) process.exitCode = 1
}
