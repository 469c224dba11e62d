// The chart is told of new args, or of a new watcher, only after React has committed them. A render that comes before
// must not show the old state, so it asks the chart what those events will lead to.
import { createActor, type ActorScope, type AnyMachineSnapshot, type AnyStateMachine, type StateValue } from 'xstate'
import { createContext, type ChartEvent, type Config, type RequestContext } from './context'
import { Driver } from './effects/Driver'
import { startsRunning } from './fastPath'
import { requestMachine } from './machine'
import type { AsyncState } from './state'
import { activeState, stateOf } from './toState'

/** A snapshot that the chart has yet to reach, and its public state. */
export interface Preview {
  readonly snapshot: AnyMachineSnapshot
  readonly state: AsyncState<unknown>
  readonly hasData: boolean
}

type DryScope = ActorScope<AnyMachineSnapshot, ChartEvent>

let dryRun: { machine: AnyStateMachine; scope: DryScope } | undefined
let firstLoad: Preview | undefined

/** The public chart, and a scope that runs no effect. XState's `transition` would make a new actor for each event. */
function createDryRun(): NonNullable<typeof dryRun> {
  // A poll's time would differ between a server and a browser, so it shows once it is planned.
  const machine = (requestMachine as AnyStateMachine).provide({ guards: { canPoll: () => false } })
  let scope: unknown
  const snapshot = { status: 'active', output: undefined, error: undefined } as const
  createActor({
    getInitialSnapshot: (given) => ((scope = { ...given, actionExecutor() {} }), snapshot),
    getPersistedSnapshot: () => snapshot,
    transition: () => snapshot,
  })
  return { machine, scope: scope as DryScope }
}

/** A state that an extension has added stands for the nearest one of the public chart. */
function baseValueOf(snapshot: AnyMachineSnapshot): StateValue {
  const [top, child = ''] = activeState(snapshot).path
  if (!child || requestMachine.states[top as string]?.states[child]) return snapshot.value as StateValue
  return top === 'active' ? { active: 'running' } : 'settling'
}

function run(from: AnyMachineSnapshot | undefined, context: RequestContext, events: ChartEvent[]): Preview {
  const { machine, scope } = (dryRun ??= createDryRun())
  const value = from
    ? baseValueOf(from)
    : context.isDetached
      ? 'detached'
      : context.hasData
        ? { settled: 'success' }
        : 'idle'
  let snapshot = machine.resolveState({ value, context }) as AnyMachineSnapshot
  for (const event of events) snapshot = machine.transition(snapshot, event, scope) as AnyMachineSnapshot
  // When the task will be called is not known yet.
  const state = { ...stateOf(snapshot), startedAt: context.startedAt }
  return { snapshot, state, hasData: (snapshot.context as RequestContext).hasData }
}

/**
 * What a read will show after these events, under `config`. It starts `from` an actor's snapshot, or with
 * no actor, from what is `carried`. It changes nothing, and calls no task, callback or extension.
 */
export function preview(
  config: Config,
  events: ChartEvent[],
  from?: AnyMachineSnapshot,
  carried?: Partial<RequestContext>,
): Preview {
  const driver = new Driver('read', config)
  // With no times to compare, the clock is left alone: Next refuses a prerender that reads it.
  if (!from && !carried) Object.assign(driver, { environment: { ...driver.environment, now: () => 0 } })
  return run(from, { ...(from ? from.context : { ...createContext(driver), ...carried }), driver }, events)
}

/** What `preview` gives for the first args of a read with no data, if its options make no difference; `args` aside. */
export function previewFirstLoad(options: Config['options']): Preview | undefined {
  if (!startsRunning(options)) return undefined
  return (firstLoad ??= preview({ task() {}, options: {} }, [{ type: 'setArgs', args: [] }]))
}
