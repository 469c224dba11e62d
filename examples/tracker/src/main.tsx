import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { createBrowserRouter } from 'react-router'
import { RouterProvider } from 'react-router/dom'
import { AsyncProvider } from 'xstate-async-hooks'
import { AsyncDevtools } from 'xstate-async-hooks/devtools'
import { cache } from './data/cache.ts'
import { routes } from './routes.tsx'

const router = createBrowserRouter(routes)

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <AsyncProvider cache={cache}>
      <AsyncDevtools>
        <RouterProvider router={router} />
      </AsyncDevtools>
    </AsyncProvider>
  </StrictMode>,
)
