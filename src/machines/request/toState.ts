import type { AnyMachineSnapshot, AnyStateNode, StateValue } from 'xstate'
import { emptyQueue } from '../../policies/queue'
import { noLayers, type RequestContext } from './context'
import type { AsyncState, StateMeta, Status } from './state'

/** The public state for a context, in a state of the chart that declares `meta`. */
export function toState(context: RequestContext, meta: StateMeta): AsyncState<unknown> {
  const { layers } = context
  // A background run leaves status alone, even in a state that is declared `pending`.
  const status = !meta.status || meta.status === 'pending' ? context.status : meta.status
  return {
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
    progress: context.progress,
    queuedCount: context.queue.size,
    isFetching: !!(context.run ?? context.delayed),
    isLoading: status === 'pending',
    isOptimistic: layers.length > 0 && (context.hasData || layers.some((layer) => layer.isOwn)),
    isPreviousData: !!context.isPreviousData,
  } as AsyncState<unknown>
}

const unstarted: Partial<Record<Status, AsyncState<unknown>>> = {}

/** The state of a request with no actor and no data: one that is never called, or a read about to start. */
export function unstartedState(status: 'idle' | 'pending'): AsyncState<unknown> {
  return (unstarted[status] ??= toState(
    { status, attempt: 0, runCount: 0, queue: emptyQueue, layers: noLayers, run: status === 'pending' } as never,
    { phase: status === 'pending' ? 'running' : 'none' },
  ))
}

/** The innermost active state. The chart has no parallel regions, so there is exactly one. */
export function activeState(snapshot: AnyMachineSnapshot): AnyStateNode {
  let node: AnyStateNode = snapshot.machine.root
  let value = snapshot.value as StateValue
  while (typeof value !== 'string') {
    const key = Object.keys(value)[0]!
    node = node.states[key]!
    value = value[key]!
  }
  return node.states[value]!
}
