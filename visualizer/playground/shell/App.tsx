import { useEffect, useRef, useState } from 'react'
import { useCache } from 'xstate-async-hooks'
import { AsyncDevtools } from 'xstate-async-hooks/devtools'
import logo from '../logo.svg'
import { Navigation } from './Navigation'
import { ServerControls } from './ServerControls'
import { Source } from './Source'
import { useScene } from './useScene'

// On a phone the open panel would cover the scene.
const hasRoom = matchMedia('(width >= 700px) and (height >= 600px)').matches

export function App() {
  const scene = useScene()
  const stage = useRef<HTMLDivElement>(null)
  const [resetCount, setResetCount] = useState(0)
  const cache = useCache()

  function restartScene() {
    cache.reset()
    setResetCount((count) => count + 1)
  }

  useEffect(() => {
    document.title = `${scene.title} · xstate-async-hooks`
  }, [scene])

  return (
    <div className="app">
      <header className="sidebar">
        <button className="skip" onClick={() => stage.current?.focus()}>
          Skip to the scene
        </button>
        <p className="brand">
          <img src={logo} alt="" width={26} height={26} />
          xstate-async-hooks <span>Playground</span>
        </p>
        <Navigation current={scene} />
      </header>
      <main>
        <div className="intro">
          <h1>{scene.title}</h1>
          <p className="hint">{scene.hint}</p>
          {/* Outside the devtools, so that holding or failing requests there never locks these controls. */}
          <ServerControls onReset={restartScene} />
        </div>
        <div className="stage" ref={stage} tabIndex={-1}>
          <AsyncDevtools defaultOpen={hasRoom}>
            <scene.Component key={resetCount} />
          </AsyncDevtools>
          <Source path={`scenes/${scene.file}.tsx`} defaultOpen={hasRoom} />
          {scene.recipe && <Source path={`recipes/${scene.recipe}.ts`} defaultOpen={false} />}
        </div>
      </main>
    </div>
  )
}
