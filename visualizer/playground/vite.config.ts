import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'
import react from '@vitejs/plugin-react'
import { defineConfig, type Plugin, type PreviewServer, type ViteDevServer } from 'vite'
import { createApi } from './api/createApi.ts'

const root = new URL('../../', import.meta.url)
const { paths } = JSON.parse(readFileSync(new URL('tsconfig.json', root), 'utf8')).compilerOptions

/** Serves the API on the page's own origin. No proxy stands between them, so a cancelled request really closes. */
function serveApi(): Plugin {
  function mount(server: ViteDevServer | PreviewServer) {
    const api = createApi({ conditions: { latency: 400 } })
    server.middlewares.use((request, response, next) =>
      /^\/api([/?]|$)/.test(request.url ?? '') ? api(request, response) : next(),
    )
    const { printUrls } = server
    server.printUrls = () => {
      printUrls.call(server)
      server.config.logger.info(`  ➜  API:     ${server.resolvedUrls?.local[0]}api`)
    }
  }
  return { name: 'playground-api', configureServer: mount, configurePreviewServer: mount }
}

export default defineConfig({
  plugins: [react(), serveApi()],
  server: { host: '127.0.0.1' },
  resolve: {
    // The scenes import the package by name, and get its source.
    alias: Object.entries<[string]>(paths).map(([entry, [source]]) => ({
      find: new RegExp(`^${entry}$`),
      replacement: fileURLToPath(new URL(source, root)),
    })),
  },
})
