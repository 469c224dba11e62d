import { act } from '@testing-library/react'
import { AsyncProvider, createCache } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import type { Mode } from '../support/modes'
import { runSample } from '../support/samples'

/** Loads the guide's sample that exports this hook, with a test task for each name, in virtual time. */
export async function loadSample(mode: Mode, hook: string, taskNames: string[], given?: object) {
  const tasks = Object.fromEntries(taskNames.map((name) => [name, createTestTask()]))
  const page = hook === 'Greeting' ? 'reference/react-async' : 'guides/migrating'
  const exports = await runSample(page, hook, { ...tasks, ...given })
  const environment = createTestEnvironment()
  const cache = createCache({ environment })
  const wrapper = (props) => <AsyncProvider environment={environment} cache={cache} {...props} />

  return {
    exports,
    environment,
    wrapper,
    calls: (name: string) => tasks[name].calls,
    argsOf: (name: string) => tasks[name].calls.map(({ args }) => args.join(' ')),
    resolve: (name: string, value?: unknown, index = -1) => act(() => tasks[name].calls.at(index).resolve(value)),
    reject: (name: string) => act(() => tasks[name].calls.at(-1).reject(new Error('down'))),
    advance: (ms = 0) => act(() => environment.advance(ms)),
    /** Spreads the result, so that each change renders. */
    mount(...initialProps: unknown[]) {
      const view = mode.renderHook((args) => ({ ...exports[hook](...args) }), { initialProps, wrapper })
      return {
        get current(): any {
          return view.result.current
        },
        call: (name: string, ...args: unknown[]) => act(() => void view.result.current[name](...args)),
        update: (...args: unknown[]) => view.rerender(args),
        unmount: () => act(async () => view.unmount()),
      }
    },
  }
}
