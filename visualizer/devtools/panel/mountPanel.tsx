import { createRoot } from 'react-dom/client'
import type { Recorder } from '../recording/Recorder'
import { chartStyles } from '../styles/chartStyles'
import { frameStyles } from '../styles/frameStyles'
import { themeStyles } from '../styles/themeStyles'
import { viewStyles } from '../styles/viewStyles'
import { Dock } from './Dock'

export interface MountedPanel {
  setTheme(theme: string): void
  unmount(): void
}

/**
 * Puts the panel in a shadow root with a React root of its own, so that styles, events, errors and renders stay on
 * their own side.
 */
export function mountPanel(recorder: Recorder, startsOpen: boolean): MountedPanel {
  const host = document.createElement('async-devtools')
  const shadow = host.attachShadow({ mode: 'open' })
  addStyles(shadow)
  const container = shadow.appendChild(document.createElement('div'))
  container.className = 'devtools'
  // Typing in the filter must not set off the app's hotkeys, nor a click close its menus.
  for (const type of ['keydown', 'keyup', 'keypress', 'click', 'pointerdown', 'mousedown']) {
    shadow.addEventListener(type, (event) => event.stopPropagation())
  }
  // After the body, it is no item of the app's layout, and it adds room to scroll the app clear of the panel.
  document.documentElement.append(host)
  const root = createRoot(container)
  const stop = recorder.start()
  root.render(<Dock recorder={recorder} startsOpen={startsOpen} />)

  return {
    setTheme: (theme) => void (container.dataset.theme = theme),
    unmount() {
      host.remove()
      stop()
      // React cannot unmount one root while it commits another.
      queueMicrotask(() => root.unmount())
    },
  }
}

/** A constructed sheet needs no `unsafe-inline` in a content security policy. */
function addStyles(shadow: ShadowRoot): void {
  if (Array.isArray(shadow.adoptedStyleSheets)) {
    const sheet = new CSSStyleSheet()
    sheet.replaceSync(styleSheet())
    shadow.adoptedStyleSheets = [sheet]
  } else {
    shadow.appendChild(document.createElement('style')).textContent = styleSheet()
  }
}

function styleSheet(): string {
  return themeStyles('.devtools') + frameStyles + viewStyles + chartStyles()
}
