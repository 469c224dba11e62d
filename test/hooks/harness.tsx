import * as React from 'react'
import { vi } from 'vitest'
import { AsyncProvider } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import type { Mode } from '../support/modes'

/** React 18 has no `<Activity>`. */
export const hasActivity = 'Activity' in React

export function Hideable({ isHidden, children }) {
  const { Activity } = React
  return hasActivity ? <Activity mode={isHidden ? 'hidden' : 'visible'}>{children}</Activity> : children
}

/** Shows what was thrown below it, and passes it to `onCatch`. */
export class Boundary extends React.Component<{ children: React.ReactNode; onCatch?: (error) => void }> {
  state = { hasFailed: false }
  static getDerivedStateFromError = () => ({ hasFailed: true })
  componentDidCatch = (error) => this.props.onCatch?.(error)
  render = () => (this.state.hasFailed ? 'caught' : this.props.children)
}

/** Lets promises and React's scheduler run, with no `act`: renders then come one by one, as they do in an app. */
export async function settle() {
  for (let turn = 0; turn < 3; turn++) await new Promise((resolve) => setImmediate(resolve))
}

/** A task that stops answering in the end, so that a loop fails a test and does not hang it. */
export function createBoundedTask(answer: (count: number) => unknown) {
  const task = vi.fn(() => (task.mock.calls.length > 200 ? new Promise(() => {}) : answer(task.mock.calls.length)))
  return task
}

export async function waitForQuiet(task) {
  for (let count = -1; count !== task.mock.calls.length; await settle()) count = task.mock.calls.length
}

/**
 * Mounts one call site in virtual time. `useHook` gets a scripted task and the latest props.
 * Each render reads every field, and is recorded beside its props.
 */
export function mountHook(mode: Mode, useHook: (task, props) => any, props?: any, { isHidden = false } = {}) {
  const environment = createTestEnvironment()
  const task = createTestTask()
  const renders: any[] = []

  function CallSite({ props }) {
    renders.push({ ...useHook(task, props), props })
    return null
  }
  const tree = () => (
    <AsyncProvider environment={environment}>
      <Hideable isHidden={isHidden}>
        <CallSite props={props} />
      </Hideable>
    </AsyncProvider>
  )
  const view = mode.render(tree())
  const setHidden = (next: boolean) => {
    isHidden = next
    view.rerender(tree())
    return settle()
  }

  return {
    environment,
    calls: task.calls,
    renders,
    get current() {
      return renders.at(-1)
    },
    update(next = props) {
      props = next
      view.rerender(tree())
    },
    hide: () => setHidden(true),
    show: () => setHidden(false),
    unmount() {
      view.unmount()
      return Promise.resolve()
    },
  }
}

/** `values` with each run of equal neighbours cut to one, since StrictMode renders twice. */
export const changesIn = (values: unknown[]) => values.filter((value, index) => !index || value !== values[index - 1])
