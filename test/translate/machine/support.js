import {createServer} from 'node:http'
import {text as readBody} from 'node:stream/consumers'
import {onTestFinished} from 'vitest'
import {project} from '../project.js'

/** Upper case for the words of a unit, and its tags as they are. */
export const shout = (text) =>
  text.replace(/(<[^>]*>|&\w+;)|[a-z]+/g, (word, markup) => markup ?? word.toUpperCase())

/** A project whose `translate` runs an `--engine` module that hands each call to a function of the test. */
export function machineProject(files) {
  const own = project({'engine.mjs': 'export default (...all) => globalThis.testEngine(...all)', ...files})
  onTestFinished(() => delete globalThis.testEngine)
  async function translateAll(engine, flags = '') {
    const calls = []
    globalThis.testEngine = (units, options) => {
      calls.push({units, options})
      return engine(units, options)
    }
    const result = await own.run(`translate docs es --lang es --engine engine.mjs ${flags}`.trim())
    const units = calls.flatMap((call) => call.units)
    return {...result, calls, units, sent: units.map(({text}) => text)}
  }
  const translate = (change = shout, flags = '') =>
    translateAll((units) => units.map(({text}) => change(text)), flags)
  return {...own, translate, translateAll}
}

export const completion = (content, reason = 'stop') => ({
  body: {choices: [{message: {role: 'assistant', content}, finish_reason: reason}]}
})

export const shouted = ({units}) => completion(JSON.stringify(units.map(({text}) => shout(text))))

/** A chat server on this computer. `respond` gives `{status, headers, body}`, or nothing to drop the connection. */
export async function chatServer(respond = shouted) {
  const requests = []
  const server = createServer(async (request, response) => {
    const body = JSON.parse((await readBody(request)) || '{}')
    const units = JSON.parse(body.messages?.at(-1).content ?? '[]')
    requests.push({url: request.url, headers: request.headers, body, units, time: performance.now()})
    const answer = await respond(requests.at(-1), requests.length)
    if (!answer) return request.socket.destroy()
    response.writeHead(answer.status ?? 200, answer.headers)
    response.end(typeof answer.body === 'string' ? answer.body : JSON.stringify(answer.body))
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections())
  onTestFinished(close)
  return {url: `http://127.0.0.1:${server.address().port}/v1`, requests, close}
}
