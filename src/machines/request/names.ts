// The names that `provide` takes. They are released, so none may go; test/types/chart.tsx holds the chart to them.
// A name that the chart gains begins with "~", so that it cannot clash with an extension's, and is not listed here.

type ArgsActionName = 'takeInputArgs' | 'takeFirstArgs' | 'takeNewArgs' | 'clearArgs' | 'postponeRead' | 'oweRead'

type AttemptActionName =
  | 'startTimeout'
  | 'timeOutAttempt'
  | 'noteFailure'
  | 'noteEmptyStream'
  | 'noteProgress'
  | 'storeStreamValue'
  | 'planRetry'
  | 'clearNextRun'

type CallActionName =
  | 'makeCall'
  | 'makeDelayedCall'
  | 'runAgain'
  | 'refuseCall'
  | 'dropReload'
  | 'delayCall'
  | 'releaseDelayedCall'
  | 'startRun'
  | 'restartRun'
  | 'queueCall'
  | 'replaceQueue'
  | 'overflowQueue'
  | 'dropCall'
  | 'failCall'
  | 'shareSuccess'
  | 'shareEqualCall'

type DataActionName =
  'runUpdater' | 'storeData' | 'storeError' | 'clearState' | 'applyLayer' | 'confirmLayer' | 'rollBackLayer'

type PollingActionName = 'requestPoll' | 'planPoll' | 'noteEnvironment' | 'noteFocus' | 'noteAttached' | 'noteDetached'

type RunActionName =
  | 'startQueuedCall'
  | 'startBackgroundRun'
  | 'startOwedRead'
  | 'startReload'
  | 'shareReload'
  | 'dropResult'
  | 'readAgain'
  | 'succeedRun'
  | 'completeStream'
  | 'failRun'
  | 'supersedeRun'
  | 'abandonRun'
  | 'moveRunToBackground'
  | 'cancelCalls'
  | 'interruptRead'
  | 'detachRead'

/** @deprecated The chart has no such actions, nor the guards `isPlainCall` and `isPlainRun`. `provide` ignores them. */
type ShortcutActionName = 'startPlainRun' | 'succeedPlainRun'

export type ActionName =
  | ArgsActionName
  | AttemptActionName
  | CallActionName
  | DataActionName
  | PollingActionName
  | RunActionName
  | ShortcutActionName
  | 'startAttempt'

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

export type DelayName = 'backoff' | 'poll' | 'release' | 'timeout'

export type Named<Name extends string> = Name extends string ? { type: Name; params: undefined } : never

/** Marks the handler of an event that the chart raises after a named delay, so that a drawing can show the wait. */
export type TransitionMeta = {
  delay?: DelayName
}
