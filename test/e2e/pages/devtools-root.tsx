import { StrictMode, type ReactNode } from 'react'
import { createRoot } from 'react-dom/client'
import { AsyncDevtools } from 'xstate-async-hooks/devtools'

export function renderUnderDevtools(app: ReactNode) {
  createRoot(document.getElementById('root')!).render(
    <StrictMode>
      <AsyncDevtools defaultOpen>{app}</AsyncDevtools>
    </StrictMode>,
  )
}
