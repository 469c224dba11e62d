import { useEffect, useRef, useState } from 'react'
import logo from '../logo.svg'
import { Navigation } from './Navigation'
import { ServerControls } from './ServerControls'
import { Source } from './Source'
import { useScene } from './useScene'

export function App() {
  const scene = useScene()
  const main = useRef<HTMLElement>(null)
  const [resetCount, setResetCount] = useState(0)

  useEffect(() => {
    document.title = `${scene.title} · xstate-async-hooks`
  }, [scene])

  return (
    <div className="app">
      <button className="skip" onClick={() => main.current?.focus()}>
        Skip to the scene
      </button>
      <header className="masthead">
        <p className="brand">
          <img src={logo} alt="" width={26} height={26} />
          xstate-async-hooks <span>Playground</span>
        </p>
        <ServerControls onReset={() => setResetCount((count) => count + 1)} />
      </header>
      <Navigation current={scene} />
      <main ref={main} tabIndex={-1}>
        <div className="scene" key={`${scene.file} ${resetCount}`}>
          <h1>{scene.title}</h1>
          <p className="hint">{scene.hint}</p>
          <scene.Component />
          <Source file={scene.file} />
        </div>
      </main>
    </div>
  )
}
