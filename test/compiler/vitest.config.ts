import { defineConfig } from 'vitest/config'
import base from '../../vitest.config'
import { compileHooks } from './compileHooks'

const include = [
  'test/compiler/memoised.tsx',
  'test/{hooks,pool,cache}/*.test.tsx',
  'test/flows/pages*.test.tsx',
  'test/extend/hooks.test.tsx',
]

const exclude = [
  // The compiler memoises what these tests make anew in each render.
  'test/hooks/loops.test.tsx',
  // Slow, and about the pool and the cache rather than their hooks.
  'test/cache/model.test.tsx',
  'test/pool/scale.test.tsx',
]

export default defineConfig({
  resolve: base.resolve,
  plugins: [compileHooks()],
  test: { restoreMocks: true, environment: 'jsdom', include, exclude },
})
