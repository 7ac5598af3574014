// The built-in engine, against a server on this computer.
import {setTimeout} from 'node:timers/promises'
import {afterEach, beforeEach, expect, test, vi} from 'vitest'
import {createChatClient, keyFor} from '../../../dist/lib/translate/machine/chat-client.js'
import {page, project} from '../project.js'
import {chatServer, completion, shouted} from './support.js'

const key = 'sk-test-0123456789'
const [source, loud] = [page('Dig.', 'Rest.'), page('DIG.', 'REST.')]

beforeEach(() => {
  vi.stubEnv('REMARK_QUILT_API_KEY', '')
  vi.stubEnv('OPENAI_API_KEY', key)
})
afterEach(() => vi.unstubAllEnvs())

/** No run may show the key or save it. */
async function translated(respond, flags = '', files = {}) {
  const server = await chatServer(respond)
  const site = project({'docs/a.md': source, ...files})
  const result = await site.run(
    `translate docs es --lang pt-BR --url ${server.url} --model m ${flags}`.trim()
  )
  expect(result.stdout + result.stderr + site.read('es/a.po')).not.toContain(key.slice(0, 10))
  return {...result, requests: server.requests, page: await site.shown()}
}

test('a request has the key, the model, the languages, the context and the terms, and no code or address', async () => {
  const files = {
    'docs/a.md': page('# Beds', '## Soil', 'Dig `spade` a [bed](./far.md).', 'Rest.'),
    'terms.csv': 'bed,canteiro\nhoe,enxada'
  }
  const {requests, status} = await translated(shouted, '--glossary terms.csv', files)
  const [{url, headers, body, units}] = requests
  expect([status, requests.length, url, headers.authorization]).toEqual([
    0,
    1,
    '/v1/chat/completions',
    `Bearer ${key}`
  ])
  expect(body).toEqual({model: 'm', messages: expect.any(Array)})
  expect(body.messages[0].content).toMatch(
    /English \(en\) to Brazilian Portuguese \(pt-BR\).*smallest change.*bed = canteiro/s
  )
  expect(units.map(({context}) => context)).toEqual([undefined, 'Beds', 'Beds > Soil', undefined])
  expect(JSON.stringify(body)).not.toMatch(/spade|far\.md|enxada/)
})

test('a dry run sends nothing', async () => {
  const server = await chatServer()
  await project({'docs/a.md': source}).done(
    `translate docs es --lang es --url ${server.url} --model m --dry-run`
  )
  expect(server.requests).toEqual([])
})

test.each([
  '```json\n["DIG.", "REST."]\n```',
  'Here you are:\n\n```\n["DIG.", "REST."]\n```\n',
  '<think>["no"]</think>\n["DIG.", "REST."]',
  '{"translations": [{"text": "DIG."}, {"text": "Rest.", "translation": "REST."}]}'
])('an answer is unwrapped from %j', async (content) => {
  expect(await translated(() => completion(content))).toMatchObject({page: loud, stderr: ''})
})

test.each([
  ['cut off', ({units}) => completion(JSON.stringify(units.map(() => 'Ca')), 'length')],
  ['not finished', () => completion(null, 'content_filter')],
  ['wrong number of units', () => completion('["a", "b", "c"]')],
  ['no JSON', () => completion('Cava.')],
  ['repeats the key', ({units}) => completion(JSON.stringify(units.map(() => `Use ${key}`)))]
])('an answer is refused: %s', async (reason, respond) => {
  const {requests, stderr, ...rest} = await translated(respond)
  expect(rest).toMatchObject({status: 0, page: source})
  expect(requests.map(({units}) => units.length)).toEqual([2, 1, 1])
  expect(stderr).toContain(reason)
})

test('`Retry-After` holds back every request', async () => {
  const respond = async (request, count) => {
    if (count === 1) return {status: 429, headers: {'retry-after': '1'}}
    await setTimeout(200)
    return shouted(request)
  }
  const files = {'docs/b.md': page('Go.')}
  const {requests, page: shown} = await translated(respond, '--batch-size 1 --concurrency 2', files)
  expect(shown).toBe(loud)
  expect(requests.map(({time}) => time - requests[0].time > 950).slice(2)).toEqual([true, true])
})

const failure = (status, error, headers) => () => ({status, headers, body: {error}})

test.each([
  [failure(401, {message: `Incorrect API key: ${key.slice(0, 12)}***`}), 'the key is wrong'],
  [failure(403, {message: 'No'}), 'the key is wrong'],
  [failure(429, {message: 'Pay up', code: 'insufficient_quota'}), 'The quota is spent'],
  [failure(400, {message: `Too long for Bearer ${key}`, code: 400}), 'status 400: Too long for Bearer …'],
  [failure(404, 'No such model'), 'No such model'],
  [failure(429, {}, {'retry-after': '3600'}), 'a pause of 60 minutes'],
  [() => ({body: '<!doctype html>'}), 'no chat completion']
])('the run stops at once: %#', async (respond, message) => {
  const {status, stderr, requests} = await translated(respond, '--batch-size 1 --concurrency 1')
  expect([status, requests.length]).toEqual([1, 1])
  expect(stderr).toContain(message)
})

test('answers that are on their way when the run stops are saved', async () => {
  const respond = (request) =>
    request.units[0].text === 'Dig.' ? setTimeout(100, shouted(request)) : setTimeout(50, {status: 402})
  expect(await translated(respond, '--batch-size 1')).toMatchObject({status: 1, page: page('DIG.', 'Rest.')})
})

test('a redirect is not followed', async () => {
  const other = await chatServer()
  const {status, stderr} = await translated(() => ({
    status: 307,
    headers: {location: `${other.url}/chat/completions`}
  }))
  expect([status, other.requests]).toEqual([1, []])
  expect(stderr).toContain('redirect')
})

test('a key or an address that cannot be sent is refused without being shown', async () => {
  const {url, requests} = await chatServer()
  const site = project({'docs/a.md': source})
  const inAddress = await site.run(
    `translate docs es --lang es --model m --url ${url.replace('//', `//me:${key}@`)}`
  )
  vi.stubEnv('OPENAI_API_KEY', `${key}\nmore`)
  const withBreak = await site.run(`translate docs es --lang es --model m --url ${url}`)
  expect([inAddress.status, withBreak.status, requests]).toEqual([2, 2, []])
  expect(inAddress.stderr + withBreak.stderr).not.toContain(key)
})

test('a key that many tools read is not chosen for plain HTTP to another computer', () => {
  const [plain, secure] = [new URL('http://models.invalid'), new URL('https://models.invalid')]
  expect([plain, secure].map((base) => keyFor(base, {OPENAI_API_KEY: 'a'}))).toEqual([undefined, 'a'])
  expect(keyFor(plain, {OPENAI_API_KEY: 'a', REMARK_QUILT_API_KEY: 'b'})).toBe('b')
})

/** Posts once, and notes the pauses in place of taking them. */
async function posted({url}) {
  const pauses = []
  const sleep = async (time) => pauses.push(time)
  const reply = await createChatClient({base: new URL(url), fetch, sleep})({}).catch(({message}) => message)
  return {reply, pauses}
}

test('a dropped connection, 408, 429 and 5xx are tried again after growing pauses', async () => {
  const answers = [undefined, {status: 408}, {status: 429}, {status: 503, body: '<html>'}, completion('done')]
  const {reply, pauses} = await posted(await chatServer((_, count) => answers[count - 1]))
  expect(reply.content).toBe('done')
  expect(pauses.map((time) => Math.floor(Math.log2(time / 500)))).toEqual([0, 1, 2, 3])
})

test('a pause may be given as a date or in milliseconds, and five tries are the most', async () => {
  const date = new Date(Date.now() + 100_000).toUTCString()
  const headers = (count) =>
    count === 1 ? {'retry-after': date} : {'retry-after-ms': '70', 'retry-after': '1'}
  const {reply, pauses} = await posted(
    await chatServer((_, count) => ({status: 500, headers: headers(count)}))
  )
  expect(reply).toContain('status 500. That was the last of 5 tries')
  expect([pauses[0] > 60_000, ...pauses.slice(1)]).toEqual([true, 70, 70, 70])
})

test('a server that is not running is named at once', async () => {
  const server = await chatServer()
  await server.close()
  expect(await posted(server)).toEqual({reply: expect.stringContaining('ECONNREFUSED'), pauses: []})
})
