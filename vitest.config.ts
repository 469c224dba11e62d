import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'

const { paths } = JSON.parse(readFileSync(new URL('tsconfig.json', import.meta.url), 'utf8')).compilerOptions

export default defineConfig({
  resolve: {
    alias: Object.entries<[string]>(paths).map(([entry, [source]]) => ({
      find: new RegExp(`^${entry}$`),
      replacement: fileURLToPath(new URL(source, import.meta.url)),
    })),
  },
  test: {
    restoreMocks: true,
    projects: [
      {
        extends: true,
        test: { name: 'node', include: ['test/**/*.test.ts'], exclude: ['test/{package,released}/**'] },
      },
      { extends: true, test: { name: 'react', include: ['test/**/*.test.tsx'], environment: 'jsdom' } },
    ],
  },
})
