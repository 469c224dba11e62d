import { defineConfig } from 'vitest/config'

// These tests build and install the package, which takes minutes, so `npm test` leaves them out.
export default defineConfig({
  test: {
    include: ['test/package/*.test.ts'],
    globalSetup: 'test/package/pack.ts',
    fileParallelism: false,
    testTimeout: 900_000,
    hookTimeout: 900_000,
  },
})
