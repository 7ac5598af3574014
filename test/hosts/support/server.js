import {once} from 'node:events'
import {readFile} from 'node:fs/promises'
import {createServer} from 'node:http'
import path from 'node:path'
import {onTestFinished} from 'vitest'

const types = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.wasm': 'application/wasm',
  '.svg': 'image/svg+xml'
}

async function listen(handler) {
  const server = createServer(handler).listen(0, '127.0.0.1')
  await once(server, 'listening')
  const close = () => new Promise((resolve) => server.close(resolve).closeAllConnections())
  return {port: server.address().port, close}
}

export async function freePort() {
  const {port, close} = await listen()
  await close()
  return port
}

/** Serves a folder for the length of this test, and gives its origin. */
export async function serveFolder(folder) {
  const {port, close} = await listen(async (request, response) => {
    const {pathname} = new URL(request.url, 'http://localhost')
    const file = path.join(folder, pathname, path.extname(pathname) ? '' : 'index.html')
    const body = await readFile(file).catch(() => undefined)
    response
      .writeHead(body ? 200 : 404, {'content-type': types[path.extname(file)] ?? 'text/plain'})
      .end(body)
  })
  onTestFinished(close)
  return `http://127.0.0.1:${port}`
}
