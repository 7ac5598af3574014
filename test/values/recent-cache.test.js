import {expect, test} from 'vitest'
import {RecentCache} from '../../dist/lib/values/recent-cache.js'

test('it drops what was used longest ago, until the rest fits', () => {
  const cache = new RecentCache(5, (text) => text.length)
  const kept = () => ['a', 'b', 'c'].map((key) => cache.get(key))
  cache.set('a', 'aa')
  cache.set('b', 'bb')
  cache.get('a')
  cache.set('c', 'cc')
  expect(kept()).toEqual(['aa', undefined, 'cc'])
  cache.set('a', 'aaa')
  expect(kept()).toEqual(['aaa', undefined, 'cc'])
  cache.set('b', 'too long')
  expect(kept()).toEqual([undefined, undefined, undefined])
})
