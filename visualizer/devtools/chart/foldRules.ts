import type { Kind } from '../../../src/machines/request/context'
import type { ActionName, GuardName } from '../../../src/machines/request/names'
import type { Options } from '../../../src/machines/request/types'

/** The guards and actions of the request chart, with those that extensions and lanes bring. */
export type KnownGuard = GuardName | 'isDetached' | `~${string}` | 'needsSlot' | 'wantsSlot'
export type KnownAction = ActionName | `~${string}` | 'cancelRun' | 'forgetSlot'

/** Whether a guard passes on the usual ways of an actor. */
export type Verdict = 'always' | 'sometimes' | 'never'

/** What a request's kind and options say of the ways that it usually takes. It is plain data. */
export interface FoldRules {
  /** A guard of the request chart that is not named here is for a rare case, and counts as `never`. */
  readonly guards: Partial<Record<KnownGuard, Verdict>>
  /**
   * The events to draw, by the state that handles them, and the states to draw each from. An event of the root or of
   * `settled` applies in many, but is at home in few.
   */
  readonly events: Record<string, Record<string, readonly string[] | boolean>>
  /** The event that usually makes a call. */
  readonly callEvent: 'setArgs' | 'run'
  readonly hasLayers: boolean
}

/** The exit that a junction usually takes after each of these actions. */
export const usualExits: Partial<Record<KnownAction, KnownGuard>> = {
  takeFirstArgs: 'owesRead',
  succeedRun: 'hasSucceeded',
  '~acceptResult': 'hasSucceeded',
  completeStream: 'hasSucceeded',
  shareSuccess: 'hasSucceeded',
  noteAttached: 'hasSucceeded',
  failRun: 'hasFailed',
  failCall: 'hasFailed',
  cancelCalls: 'wasCancelled',
  cancelRun: 'wasCancelled',
  forgetSlot: 'needsSlot',
}

/** The guards worth a label beside an event. The rest say no more than the arrow does. */
export const tellingGuards: readonly KnownGuard[] = [
  'canRetry',
  'mustWaitForOnline',
  'overlapsLayer',
  'hasQueuedCall',
  'hasDelayedCall',
  'hasSucceededOnce',
  'hasEqualCall',
]

export function foldRules(kind: Kind, options: Options): FoldRules {
  const isRead = kind === 'read'
  const { concurrency = isRead ? 'restart' : 'queue', debounce, throttle } = options
  const isDelayed = debounce !== undefined || !!throttle
  const always = (condition: unknown): Verdict => (condition ? 'always' : 'never')
  const sometimes = (condition: unknown): Verdict => (condition ? 'sometimes' : 'never')
  const callers = isRead ? ['settled'] : ['idle', 'settled']

  return {
    guards: {
      isRead: always(isRead),
      isWrite: always(!isRead),
      isLive: 'always',
      isOutdated: 'never',
      isDetached: 'never',
      needsSlot: 'never',
      wantsSlot: 'always',
      hasData: 'always',
      areFirstArgs: 'always',
      hasSucceeded: always(options.initialData !== undefined),
      canRetry: sometimes(options.retry),
      mustWaitForOnline: sometimes(options.waitForOnline === true),
      mayGoOnline: 'sometimes',
      hasNoLayers: 'sometimes',
      canPoll: always(options.poll),
      mayResumePoll: 'sometimes',
      reloadsOnFocus: always(options.reloadOnFocus || options.reloadOnFocus === 0),
      reloadsOnReconnect: always(options.reloadOnReconnect),
      shouldRestart: always(concurrency === 'restart'),
      shouldDrop: always(concurrency === 'drop'),
      shouldQueueLatest: always(concurrency === 'queueLatest'),
      hasEqualCall: sometimes(concurrency === 'once'),
    },
    events: {
      '': {
        setArgs: isRead && ['idle'],
        reload: isRead && ['settled'],
        'call.delay': isDelayed && callers,
        'call.release': [...(isDelayed ? ['delayed'] : []), ...(isRead || debounce !== undefined ? [] : callers)],
        cancel: ['active'],
      },
      active: { 'call.release': !isRead },
      'active.running': {
        'attempt.resolve': true,
        'attempt.reject': true,
        'attempt.timeout': options.timeout !== undefined,
      },
      'active.streaming': { 'attempt.yield': true, 'attempt.reject': true, 'attempt.complete': true },
      settled: { 'poll.plan': ['settled.success', 'settled.error'], focus: true, online: true },
      detached: { attach: true },
    },
    callEvent: isRead ? 'setArgs' : 'run',
    hasLayers: !!options.optimistic,
  }
}
