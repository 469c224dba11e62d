import { currentTick } from '../../environment/tick'
import { isEqual } from '../../policies/isEqual'
import { releaseDelay } from '../../policies/releaseDelay'
import { shouldRetry } from '../../policies/retry'
import { hasWaitingCall, isOutdated, isRead, optionsOf, type RequestContext } from './context'
import type { ChartEvent, EventOf } from './events'
import { findEqualCall, findSuccess } from './once'
import type { Concurrency } from './options'

const MAX_QUEUE = 100_000
const FOCUS_GAP = 5000

type Guard<E = ChartEvent> = (scope: { context: RequestContext; event: E }) => boolean
type CallGuard = Guard<EventOf<'call.release'>>

export type GuardName =
  | 'isRead'
  | 'isWrite'
  | 'hasData'
  | 'hasSucceeded'
  | 'hasFailed'
  | 'wasCancelled'
  | 'isUpdater'
  | 'hasNoArgs'
  | 'isReadWithArgs'
  | 'areSameArgs'
  | 'isDisabling'
  | 'areFirstArgs'
  | 'isRefusingCalls'
  | 'mustDelayCall'
  | 'shouldRestart'
  | 'shouldDrop'
  | 'shouldQueueLatest'
  | 'hasSucceededOnce'
  | 'hasEqualCall'
  | 'isQueueFull'
  | 'hasQueuedCall'
  | 'hasDelayedCall'
  | 'canShareReload'
  | 'isLive'
  | 'isLate'
  | 'isPlainCall'
  | 'isPlainRun'
  | 'needsTimeout'
  | 'isOutdated'
  | 'canRetry'
  | 'mustWaitForOnline'
  | 'mayGoOnline'
  | 'overlapsLayer'
  | 'hasNoLayers'
  | 'owesRead'
  | 'canLoadMore'
  | 'canPoll'
  | 'isPollOff'
  | 'isPollDue'
  | 'mustPausePoll'
  | 'mayResumePoll'
  | 'reloadsOnFocus'
  | 'reloadsOnReconnect'
  | 'cancelsOnUnmount'
  | 'isDetachedRead'

const now = (context: RequestContext): number => context.driver.environment.now()

const isLive: Guard<{ attemptId: number }> = ({ context, event }) => event.attemptId === context.run!.attemptId

function concurrencyOf({ context, event }: Parameters<CallGuard>[0]): Concurrency {
  return optionsOf(context, event.call).concurrency ?? (isRead(context) ? 'restart' : 'queue')
}

function mustWaitForOnline(context: RequestContext): boolean {
  if (!context.isOffline) return false
  const { waitForOnline = 'retries' } = optionsOf(context)
  return waitForOnline === 'retries' ? context.attempt > 0 : waitForOnline
}

function isPollOff(context: RequestContext): boolean {
  return !!context.isDetached || context.pollInterval === undefined
}

function mustPausePoll(context: RequestContext): boolean {
  const { pollWhenHidden, waitForOnline } = optionsOf(context)
  return !!((context.isHidden && !pollWhenHidden) || (context.isOffline && waitForOnline !== false))
}

function mayRefresh(context: RequestContext): boolean {
  return isRead(context) && !!context.args && !optionsOf(context).isFresh?.()
}

/** Each guard is typed by the events that the chart calls it with. */
export const guards: Record<GuardName, Guard<never>> = {
  isRead: ({ context }) => isRead(context),
  isWrite: ({ context }) => !isRead(context),
  hasData: ({ context }) => context.hasData,
  hasSucceeded: ({ context }) => context.status === 'success',
  hasFailed: ({ context }) => context.status === 'error',
  wasCancelled: ({ context }) => context.status === 'cancelled',
  isUpdater: (({ event }) => typeof event.data === 'function' && !event.isValue) satisfies Guard<EventOf<'setData'>>,

  hasNoArgs: ({ context }) => !context.args,
  isReadWithArgs: ({ context }) => isRead(context) && !!context.args,
  areSameArgs: (({ context, event }) =>
    !event.areNew && isRead(context) && isEqual(event.args, context.args ?? null)) satisfies Guard<EventOf<'setArgs'>>,
  isDisabling: (({ event }) => !event.args) satisfies Guard<EventOf<'setArgs'>>,
  areFirstArgs: ({ context }) => isRead(context) && !context.hasHadArgs,

  isRefusingCalls: ({ context }) => !!(context.isDetached && context.driver.config.options.cancelOnUnmount),
  mustDelayCall: (({ context, event }) => {
    const { options } = event.config ?? context.driver.config
    // A call must not overtake one that already waits.
    if (context.delayed) return true
    if (options.debounce === undefined && !options.throttle) return false
    if (isRead(context) && !context.hasHadArgs) return false
    return releaseDelay(options, now(context), undefined, context.releasedAt) !== undefined
  }) satisfies Guard<EventOf<'run'>>,

  shouldRestart: ((scope) => concurrencyOf(scope) === 'restart') satisfies CallGuard,
  shouldDrop: ((scope) => concurrencyOf(scope) === 'drop') satisfies CallGuard,
  shouldQueueLatest: ((scope) => concurrencyOf(scope) === 'queueLatest') satisfies CallGuard,
  hasSucceededOnce: ((scope) =>
    concurrencyOf(scope) === 'once' && !!findSuccess(scope.context, scope.event.call)) satisfies CallGuard,
  hasEqualCall: ((scope) =>
    concurrencyOf(scope) === 'once' && !!findEqualCall(scope.context, scope.event.call)) satisfies CallGuard,
  isQueueFull: ({ context }) => context.queue.size >= MAX_QUEUE,
  hasQueuedCall: ({ context }) => context.queue.size > 0,
  hasDelayedCall: ({ context }) => !!context.delayed,
  canShareReload: ({ context }) => context.run!.tick === currentTick() && !hasWaitingCall(context),

  isLive,
  isLate: ((scope) => !isLive(scope)) satisfies typeof isLive,
  isPlainCall: (({ context, event }) => {
    const { optimistic, patches, throttle, concurrency } = (event.config ?? context.driver.config).options
    const isBusy = context.run ?? context.isOffline
    return !(
      context.isCustomChart ||
      isRead(context) ||
      isBusy ||
      optimistic ||
      patches ||
      throttle ||
      concurrency === 'once'
    )
  }) satisfies Guard<EventOf<'run'>>,
  isPlainRun: ({ context }) => {
    const { call, hasTimeout, overlapsLayer } = context.run!
    const hasFollowUp = hasWaitingCall(context) || overlapsLayer || context.driver.config.options.poll
    const isSpecial = call.layer || call.pageTask || hasTimeout || optionsOf(context).concurrency === 'once'
    return !(context.isCustomChart || hasFollowUp || isSpecial)
  },
  needsTimeout: ({ context }) => !context.run!.hasTimeout && optionsOf(context).timeout !== undefined,
  isOutdated: ({ context }) => isOutdated(context),
  canRetry: ({ context }) =>
    !isOutdated(context) && shouldRetry(optionsOf(context).retry, context.run!.failures, context.run!.failure),
  mustWaitForOnline: ({ context }) => mustWaitForOnline(context),
  mayGoOnline: ({ context }) => !mustWaitForOnline(context),

  // A first load is accepted all the same: with no data, a layer has nothing to show on.
  overlapsLayer: ({ context }) => !!context.run!.overlapsLayer && context.hasData,
  hasNoLayers: ({ context }) => !context.layers.length,
  owesRead: ({ context }) =>
    !!context.isStale && (!context.layers.length || !context.hasData || context.status === 'pending'),

  canLoadMore: ({ context }) => !!context.args && context.hasData && Array.isArray(context.confirmed),
  canPoll: ({ context }) => !!context.args && !context.isPollStopped && !context.isDetached,
  isPollOff: ({ context }) => isPollOff(context),
  isPollDue: ({ context }) => context.nextRunAt! <= now(context),
  mustPausePoll: ({ context }) => mustPausePoll(context),
  mayResumePoll: ({ context }) => isPollOff(context) || !mustPausePoll(context),

  reloadsOnFocus: ({ context }) => {
    const { reloadOnFocus = false } = optionsOf(context)
    if (reloadOnFocus === false || !mayRefresh(context)) return false
    const gap = reloadOnFocus === true ? FOCUS_GAP : reloadOnFocus
    return gap < Infinity && now(context) - (context.focusedAt ?? -Infinity) >= gap
  },
  reloadsOnReconnect: ({ context }) => !!optionsOf(context).reloadOnReconnect && mayRefresh(context),
  cancelsOnUnmount: ({ context }) => !!context.driver.config.options.cancelOnUnmount,
  isDetachedRead: ({ context }) => !!context.isDetached && isRead(context),
}
