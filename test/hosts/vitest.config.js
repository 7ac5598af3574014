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
    // `HOSTS_PATIENCE` is the number of seconds that a dev server may take to show a change.
    expect: {poll: {timeout: Number(process.env.HOSTS_PATIENCE ?? 180) * 1000, interval: 200}}
  }
})
