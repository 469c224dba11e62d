// The chart is told of new args, or of a new watcher, only after React has committed them. A render that comes before
// must not show the old state, so it asks the chart what those events will lead to.
import { createActor, type ActorScope, type AnyActorLogic, type AnyMachineSnapshot } from 'xstate'
import type { AnyStateMachine, StateValue } from 'xstate'
import { createContext, type ChartEvent, type Config, type RequestContext } from './context'
import { Driver } from './effects/Driver'
import { startsRunning } from './fastPath'
import { readMachine } from './skeleton'
import type { AsyncState } from './state'
import { activeState, stateOf } from './toState'

/** A snapshot that the chart has yet to reach, and its public state. */
export interface Preview {
  readonly snapshot: AnyMachineSnapshot
  readonly state: AsyncState<unknown>
}

type DryScope = ActorScope<AnyMachineSnapshot, ChartEvent>

let dryScope: DryScope | undefined
let firstLoad: Preview | undefined

/** A scope that runs no effect. XState's `transition` would make a new actor for each event. */
function createDryScope(): DryScope {
  let scope: unknown
  // It is never started, so it needs no more of a logic than this.
  const logic = { getInitialSnapshot: (given: object): unknown => (scope = { ...given, actionExecutor() {} }) }
  createActor(logic as unknown as AnyActorLogic)
  return scope as DryScope
}

/** A state that an extension has added stands for the nearest one of the public chart. */
function baseValueOf(snapshot: AnyMachineSnapshot): StateValue {
  const [top = '', child] = activeState(snapshot).path
  if (!child || readMachine.states[top]?.states[child]) return snapshot.value as StateValue
  return top === 'active' ? top : 'settling'
}

/** A poll's time would differ between a server and a browser, so a preview plans none. */
export const withoutPoll = (config: Config): Config => ({ ...config, options: { ...config.options, poll: false } })

/**
 * What a read with this context will show after these events. It starts `from` an actor's snapshot, or with no actor,
 * from rest. It changes nothing, and calls no task, callback or extension.
 */
export function preview(
  machine: AnyStateMachine,
  context: RequestContext,
  events: ChartEvent[],
  from?: AnyMachineSnapshot,
  atRest: StateValue = 'idle',
): Preview {
  let snapshot = machine.resolveState({ value: from ? baseValueOf(from) : atRest, context }) as AnyMachineSnapshot
  for (const event of events) snapshot = machine.transition(snapshot, event, (dryScope ??= createDryScope()))
  // When the task will be called is not known yet.
  const state = { ...stateOf(snapshot), startedAt: context.startedAt }
  return { snapshot, state }
}

/** What a hook's read will show after these events, under `config`. */
export function previewRead(config: Config, events: ChartEvent[], from?: AnyMachineSnapshot): Preview {
  const driver = new Driver('read', withoutPoll(config))
  // With no times to compare, the clock is left alone: Next refuses a prerender that reads it.
  if (!from) Object.assign(driver, { environment: { ...driver.environment, now: () => 0 } })
  return preview(readMachine, { ...(from?.context ?? createContext(driver)), driver }, events, from)
}

/** What `preview` gives for the first args of a read with no data, if its options make no difference; `args` aside. */
export function previewFirstLoad(options: Config['options']): Preview | undefined {
  if (!startsRunning(options)) return undefined
  return (firstLoad ??= previewRead({ task() {}, options: {} }, [{ type: 'setArgs', args: [] }]))
}
