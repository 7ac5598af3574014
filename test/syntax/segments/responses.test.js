import {brotliCompressSync, deflateRawSync, deflateSync, gzipSync} from 'node:zlib'
import {readSegments} from 'remark-quilt/readers'
import {expect, test} from 'vitest'
import {redirect, withServer} from './server.js'

const text = Array.from({length: 300}, (_, line) => `Line ${line}.`).join('\n')
const answer = (status, headers, body) => (response) => response.writeHead(status, headers).end(body)

async function load(route, others) {
  const {origin} = await withServer({'/': route, ...others})
  return readSegments(`${origin}/`, {isUri: true, allowOrigins: [origin]})
}

test.each([Buffer.from('/café.md').toString('latin1'), '/caf%C3%A9.md'])(
  'a redirect to %s is encoded once',
  async (to) => {
    expect(await load(redirect(to), {'/caf%C3%A9.md': 'Open.'})).toBe('Open.')
  }
)

test.each([
  ['gzip', gzipSync],
  ['deflate', deflateSync],
  ['deflate', deflateRawSync],
  ['br', brotliCompressSync]
])('a body in %s is read if it is whole, and refused if it is cut off', async (encoding, compress) => {
  const bytes = compress(text)
  const headers = {'content-encoding': encoding}
  expect(await load(answer(200, headers, bytes))).toBe(text)
  await expect(load(answer(200, headers, bytes.subarray(0, -40)))).rejects.toMatchObject({
    ruleId: 'remote-failed'
  })
})

test.each([
  [206, {'content-range': 'bytes 0-3/99'}, 'Part', /status 206/],
  [202, {}, 'Queued', /status 202/],
  [200, {'content-type': 'text/html'}, '\n<!DOCTYPE html>\n<p>Sign in', /HTML page/],
  [200, {}, '<!-- proxy -->\n<html lang="en"><p>Sign in', /HTML page/],
  [
    200,
    {'content-type': 'text/html; charset=utf-8'},
    '<h1>Sign in</h1><form action="/in"></form>',
    /HTML page/
  ]
])('status %d with %j and %j is no document', async (status, headers, body, reason) => {
  await expect(load(answer(status, headers, body))).rejects.toThrow(reason)
})

test.each(['# Title', '<p align="center">Logo</p>\n\n# Title'])(
  '%j is Markdown, though it is sent as HTML',
  async (body) => {
    expect(await load(answer(200, {'content-type': 'text/html'}, body))).toBe(body)
  }
)
