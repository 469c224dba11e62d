import { act } from '@testing-library/react'
import { Component, createContext, useContext, useEffect } from 'react'
import * as theirs from 'react-hooks-in-callback'
import * as ours from 'xstate-async-hooks/hooks-in-callback'

export { ours, theirs }

/** The original delivers nothing under StrictMode, which differences.test.tsx shows. */
export const librariesFor = (strict) => Object.entries(strict ? { ours } : { theirs, ours })

export const Count = createContext(-1)
export const useCount = () => useContext(Count)

/** Shows "crashed" in place of a tree that threw. */
export class AppBoundary extends Component {
  state = { hasCrashed: false }
  static getDerivedStateFromError = () => ({ hasCrashed: true })
  render() {
    return this.state.hasCrashed ? 'crashed' : this.props.children
  }
}

export const flush = (step = () => {}) => act(async () => void step())

/** An object that tells, at any time, what has become of the promise. */
export function watch(promise) {
  const outcome = { status: 'pending' }
  promise.then(
    (value) => Object.assign(outcome, { status: 'resolved', value }),
    (reason) => Object.assign(outcome, { status: 'rejected', reason }),
  )
  return outcome
}

/** An app with a wrapper below a provider, and a hook that counts its mounted copies. */
export function mountApp(render, library) {
  const actions = library.createActionsPackage()
  const tree = (count) => (
    <AppBoundary>
      <Count.Provider value={count}>
        <actions.HooksWrapper />
        alive
      </Count.Provider>
    </AppBoundary>
  )
  const view = render(tree(0))
  const app = {
    ...actions,
    mountedHooks: 0,
    useCount() {
      useEffect(() => {
        app.mountedHooks++
        return () => void app.mountedHooks--
      }, [])
      return useCount()
    },
    text: () => view.container.textContent,
    setCount: (count) => flush(() => view.rerender(tree(count))),
    unmount: () => flush(view.unmount),
    async read(hook, suspender) {
      let outcome
      await flush(() => (outcome = watch(actions.getHookState(hook, suspender))))
      return outcome
    },
    async subscribe(hook) {
      const calls = []
      let subscription
      await flush(() => (subscription = actions.subscribeToHookState(hook, (error, data) => calls.push([error, data]))))
      return { calls, unsubscribe: () => flush(subscription.unsubscribe) }
    },
  }
  return app
}
