// Uses the three drop-in entries together: a key press reads a hook, and a run takes its value. Prints the result.
const load = require('./load.cjs')
const window = require('./window.cjs')

const { createContext, createElement, useContext, useEffect } = require('react')
const { createRoot } = require('react-dom/client')

const entries = ['react-async', 'hooks-in-callback', 'hotkey'].map((name) => load(`xstate-async-hooks/${name}`))

Promise.all(entries).then(([{ useAsync }, { useHooksInCallback }, { useHotkey }]) => {
  const Name = createContext('Ada')
  const useName = () => useContext(Name)

  function Greeting() {
    const [HooksWrapper, getHookState] = useHooksInCallback()
    const { run } = useAsync({ deferFn: async ([name]) => `Hello, ${name}`, onResolve: console.log })
    useHotkey(window, 'enter', () => getHookState(useName).then(run))
    useEffect(() => void window.dispatchEvent(new window.KeyboardEvent('keydown', { key: 'Enter', keyCode: 13 })), [])
    return createElement(HooksWrapper)
  }

  createRoot(window.document.querySelector('main')).render(createElement(Greeting))
})
