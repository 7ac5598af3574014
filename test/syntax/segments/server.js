import {once} from 'node:events'
import {createServer} from 'node:http'
import {onTestFinished} from 'vitest'

/** A server on loopback until the test ends. A route is a text, or a function of the response. */
export async function withServer(routes) {
  const requests = []
  const server = createServer((request, response) => {
    requests.push(request.url)
    const route = routes[request.url]
    if (typeof route === 'function') route(response)
    else response.writeHead(route === undefined ? 404 : 200).end(route ?? 'Not here')
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return {origin: `http://127.0.0.1:${server.address().port}`, requests}
}

export const redirect = (location) => (response) => response.writeHead(302, {location}).end()
