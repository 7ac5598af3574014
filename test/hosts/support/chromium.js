import {existsSync} from 'node:fs'
import path from 'node:path'
import {chromium} from 'playwright-core'
import {expect, onTestFinished} from 'vitest'

const names = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
const args = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync'
]

function findChromium() {
  const folders = process.env.PATH.split(path.delimiter)
  const found =
    process.env.CHROMIUM ??
    names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync)
  if (!found) throw new Error('Cannot find Chromium, expected it on `PATH`, or its path in `CHROMIUM`')
  return found
}

/** A tab for the length of this test, and the uncaught errors of its scripts. */
export async function openTab() {
  const browser = await chromium.launch({executablePath: findChromium(), args})
  onTestFinished(() => browser.close())
  const tab = await browser.newPage({viewport: {width: 1400, height: 900}})
  tab.setDefaultTimeout(180_000)
  const errors = []
  tab.on('pageerror', (error) => errors.push(error.message))
  return {tab, errors}
}

const boxesOf = (tab, selector) =>
  tab
    .locator(selector)
    .evaluateAll((elements) => elements.map((element) => element.getBoundingClientRect().toJSON()))

export async function expectSideBySide(tab, selector) {
  const [left, right, ...others] = await boxesOf(tab, selector)
  expect(others).toEqual([])
  expect(left.width).toBeGreaterThan(200)
  expect(right.width).toBeCloseTo(left.width, 0)
  expect(right.top).toBeCloseTo(left.top, 0)
  expect(right.left).toBeGreaterThan(left.right)
}

export async function expectStacked(tab, selector) {
  const [first, second] = await boxesOf(tab, selector)
  expect(second.top).toBeGreaterThanOrEqual(first.bottom)
  expect(second.left).toBeCloseTo(first.left, 0)
}
