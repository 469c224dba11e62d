import { StrictMode } from 'react'
import { createRoot } from 'react-dom/client'
import { App } from './shell/App'
import './styles/theme.css'
import './styles/shell.css'
import './styles/controls.css'
import './styles/card.css'
import './styles/scenes.css'

createRoot(document.getElementById('root')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
)
