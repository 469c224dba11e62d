import react from '@vitejs/plugin-react'
import { defineConfig } from 'vite'
import { createApi } from './server/createApi.ts'

export default defineConfig({
  plugins: [react(), { name: 'api', configureServer: ({ middlewares }) => void middlewares.use('/api', createApi()) }],
})
