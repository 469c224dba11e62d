import { act, cleanup, render } from '@testing-library/react'
import * as theirs from 'react-async'
import { afterEach, describe, vi } from 'vitest'
import * as ours from 'xstate-async-hooks/react-async'
import { Hideable } from '../../hooks/harness'

export { ours, theirs }

export type Form = 'hook' | 'component'
export const forms: Form[] = ['hook', 'component']

/** The published package does not work under StrictMode, so only ours runs there. */
const subjects = [
  { name: 'react-async', library: theirs, strict: false },
  { name: 'ours', library: ours, strict: false },
  { name: 'ours in StrictMode', library: ours, strict: true },
]

/** Runs one suite, with the same expectations, on both packages. */
export function describeOnBoth(title: string, suite: (library: any, strict: boolean) => void) {
  for (const { name, library, strict } of subjects) {
    describe(`${title} (${name})`, () => {
      afterEach(cleanup)
      suite(library, strict)
    })
  }
}

/** A `promiseFn` or `deferFn` whose calls the test settles. */
export function createFunction() {
  const calls: any[] = []
  const scripted = (...args) =>
    new Promise((resolve, reject) => {
      calls.push({
        args: args.length === 3 ? args[0] : undefined,
        props: args.at(-2),
        signal: args.at(-1).signal,
        resolve: (value) => act(async () => resolve(value)),
        reject: (error) => act(async () => reject(error)),
      })
    })
  return Object.assign(scripted, { calls })
}

export const createCallbacks = () => ({ onResolve: vi.fn(), onReject: vi.fn(), onCancel: vi.fn() })

/** Mounts `useAsync` or `<Async>` with these options. */
export function mount(library, form: Form, options: object, renderOptions?: Parameters<typeof render>[1]) {
  const states: any[] = []
  const record = (state) => void states.push(state)
  const Hook = ({ options }) => record(library.useAsync(options))
  const tree = (isHidden = false) => (
    <Hideable isHidden={isHidden}>
      {form === 'hook' ? <Hook options={options} /> : <library.Async {...options}>{record}</library.Async>}
    </Hideable>
  )
  const view = render(tree(), renderOptions)
  return {
    states,
    get state() {
      return states.at(-1)
    },
    /** Calls an action of the newest state, and returns what it returned. */
    call(name: string, ...args) {
      let returned
      act(() => void (returned = states.at(-1)[name](...args)))
      return returned
    },
    update(changes: object = {}) {
      options = { ...options, ...changes }
      view.rerender(tree())
    },
    setHidden: (isHidden: boolean) => act(async () => view.rerender(tree(isHidden))),
    unmount: view.unmount,
  }
}
