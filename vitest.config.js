import {defineConfig} from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    exclude: ['test/hosts/**'],
    testTimeout: 120_000,
    // Node loads the build itself, as it does for users.
    server: {deps: {external: [/\/dist\//]}}
  }
})
