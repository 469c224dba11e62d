// The whole chart: the skeleton, and the transitions that `useAsync` does not ship because it can never take them.
import { LONGEST_TIMER } from '../../environment/resolveEnvironment'
import type { RequestContext } from './context'
import { connect } from './effects/connect'
import { entry, withEntry } from './features/entry'
import { writes } from './features/writes'
import { readMachine } from './skeleton'
import type { RequestMachine } from './types'

type Delay = (scope: { context: RequestContext }) => number

/** XState's own clock fires a longer timer at once. A handle gives its actor a clock with no such limit. */
function capped([name, delay]: [string, unknown]): [string, Delay] {
  return [name, (scope) => Math.min((delay as Delay)(scope), scope.context.driver.input ? LONGEST_TIMER : Infinity)]
}

function createRequestMachine(): unknown {
  const { on, states = {}, ...skeleton } = readMachine.config
  const { delayed, active, settled } = states
  const delays = Object.fromEntries(Object.entries(readMachine.implementations.delays).map(capped))
  return withEntry
    .createMachine({
      ...skeleton,
      context: (scope) => connect(scope, requestMachine),
      entry: 'takeInputArgs',
      on: { ...on, ...writes.anywhere, ...entry.anywhere },
      states: {
        ...states,
        delayed: { ...delayed, on: entry.whileDelayed },
        active: { ...active, on: { ...active?.on, ...writes.whileActive, ...entry.whileActive } },
        settled: { ...settled, on: { ...settled?.on, ...entry.whileSettled } },
      },
    } as Parameters<typeof withEntry.createMachine>[0])
    .provide({ delays })
}

/**
 * The statechart that every hook, handle and cache entry runs. It also runs by itself.
 *
 * @example
 * const actor = createActor(requestMachine, {
 *   input: { kind: 'read', task: () => fetchData('/api/jobs'), args: [], options: { retry: 3, poll: 5000 } },
 * }).start()
 * actor.send({ type: 'cancel' })
 */
export const requestMachine: RequestMachine = /* @__PURE__ */ createRequestMachine() as RequestMachine
