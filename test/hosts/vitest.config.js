import {defineConfig} from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/hosts/*.test.js'],
    globalSetup: 'test/hosts/support/pack.js',
    // Each build takes all cores.
    fileParallelism: false,
    reporters: 'verbose',
    testTimeout: 900_000,
    hookTimeout: 900_000,
    expect: {poll: {timeout: 180_000, interval: 200}}
  }
})
