import type { AnyMachineSnapshot, AnyStateMachine, AnyStateNode } from 'xstate'
import { emptyQueue } from '../../policies/queue'
import { firstExtensionOf, noLayers, type RequestContext } from './context'
import type { AsyncState, StateMeta } from './state'

type Shown = Partial<RequestContext> & Pick<RequestContext, 'status' | 'queue' | 'layers'>

/** The public state for a context, in a state of the chart that declares `meta`. */
export function toState(context: Shown, meta: StateMeta): AsyncState<unknown> {
  const { layers, extension } = context
  // A background run leaves status alone, even in a state that is declared `pending`.
  const status = !meta.status || meta.status === 'pending' ? context.status : meta.status
  const state = {
    status,
    phase: meta.phase,
    data: context.data,
    error: status === 'error' ? context.error : undefined,
    lastError: context.lastError,
    args: context.args,
    attempt: context.attempt,
    nextRunAt: context.nextRunAt,
    runCount: context.runCount,
    startedAt: context.startedAt,
    finishedAt: context.finishedAt,
    updatedAt: context.updatedAt,
    pollCount: context.pollCount ?? 0,
    progress: context.progress,
    queuedCount: context.queue.size,
    isFetching: !!(context.run ?? context.delayed),
    isLoading: status === 'pending',
    isOptimistic: layers.some((layer) => context.hasData || layer.isOwn),
    isPreviousData: !!context.isPreviousData,
    isPlaceholder: false,
  } as AsyncState<unknown>
  // Only a request with an extended chart has this field.
  return extension ? Object.assign(state, { extension }) : state
}

/** A state that no actor of `machine` has given shows the first values of that chart's `extension`. */
export function withExtension<S extends object>(state: S, machine: AnyStateMachine | undefined): S {
  const extension = machine && !('extension' in state) && firstExtensionOf(machine)
  return extension ? { ...state, extension } : state
}

/** The state of a request with no actor and no data. */
export const idleState: AsyncState<unknown> = /* @__PURE__ */ toState(
  { status: 'idle', attempt: 0, runCount: 0, queue: emptyQueue, layers: noLayers },
  { phase: 'none' },
)

/** The state of a request that has data, but no actor. */
export function loadedState(data: unknown, updatedAt: number | undefined): AsyncState<unknown> {
  return { ...idleState, status: 'success', data, updatedAt, error: undefined }
}

/** The public state of a snapshot. */
export function stateOf(snapshot: AnyMachineSnapshot): AsyncState<unknown> {
  return toState(snapshot.context as RequestContext, activeState(snapshot).meta as StateMeta)
}

/** Whether the chart is in this state, which is given by its name or its path. */
export function isIn(snapshot: AnyMachineSnapshot, state: string): boolean {
  return `.${activeState(snapshot).path.join('.')}.`.includes(`.${state}.`)
}

/** The innermost active state. The chart has no parallel regions, so there is exactly one. */
export function activeState({ machine, value }: AnyMachineSnapshot): AnyStateNode {
  let node: AnyStateNode = machine.root
  while (typeof value !== 'string') {
    const [key] = Object.keys(value) as [string]
    node = node.states[key] as AnyStateNode
    value = value[key]
  }
  return node.states[value] as AnyStateNode
}
