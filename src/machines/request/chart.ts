import type { Chart } from './machineTypes'

/**
 * The life of a request. This file holds only names: see guards.ts, delays.ts and actions/ for what they do.
 *
 * A child state's handler wins over its parent's. `settling`, `starting` and `failing` are junctions: the chart
 * passes through them and never rests there.
 */
export const chart: Chart = {
  id: 'request',
  initial: 'idle',
  entry: 'takeInputArgs',

  on: {
    // A call is made, may wait for its debounce or throttle, and is then released to meet `concurrency`.
    run: [
      { guard: 'isRefusingCalls', actions: 'refuseCall' },
      { guard: 'mustDelayCall', actions: 'makeDelayedCall' },
      { guard: 'isPlainCall', target: '.active.running', actions: 'startPlainRun' },
      { actions: 'makeCall' },
    ],
    'call.delay': { target: '.delayed', actions: 'delayCall' },
    'delay.end': { actions: 'releaseDelayedCall', meta: { delay: 'release' } },
    'call.release': [
      { guard: 'hasSucceededOnce', target: '.settling', actions: 'shareSuccess' },
      { target: '.active.starting', actions: 'startRun' },
    ],
    'call.fail': { target: '.settling', actions: 'failCall' },

    setArgs: [
      { guard: 'areSameArgs' },
      { guard: 'isDisabling', target: '.settling', actions: ['cancelCalls', 'clearArgs'] },
      { guard: 'areFirstArgs', target: '.settling', actions: 'takeFirstArgs' },
      { actions: 'takeNewArgs' },
    ],
    reload: [
      { guard: 'hasNoArgs', actions: 'dropReload' },
      { guard: 'isWrite', actions: 'runAgain' },
      { target: '.active.starting', actions: 'startReload' },
    ],
    invalidate: { guard: 'isReadWithArgs', target: '.active.starting', actions: 'startReload' },
    'source.next': { actions: 'oweRead' },

    cancel: { target: '.settling', actions: 'cancelCalls' },
    reset: { target: '.settling', actions: ['interruptRead', 'clearState'] },
    setData: [
      { guard: 'isUpdater', actions: 'runUpdater' },
      { target: '.settling', actions: ['interruptRead', 'storeData', 'requestPoll'] },
    ],
    restore: { target: '.settling', actions: ['interruptRead', 'storeData', 'requestPoll'] },
    setError: { target: '.settling', actions: ['interruptRead', 'storeError', 'requestPoll'] },

    'layer.apply': { actions: 'applyLayer' },
    'layer.confirm': { actions: 'confirmLayer' },
    'layer.rollback': { actions: 'rollBackLayer' },

    // The owner has gone: a read stops, and a write finishes what it has accepted.
    detach: [
      { guard: 'isRead', target: '.detached', actions: 'detachRead' },
      { guard: 'cancelsOnUnmount', target: '.settling', actions: ['cancelCalls', 'noteDetached'] },
      { actions: 'noteDetached' },
    ],
    attach: { actions: ['noteAttached', 'requestPoll'] },
    online: { actions: 'noteEnvironment' },
    offline: { actions: 'noteEnvironment' },
    visible: { actions: 'noteEnvironment' },
    hidden: { actions: 'noteEnvironment' },
  },

  states: {
    idle: {
      meta: { status: 'idle', phase: 'none' },
      always: { guard: 'hasSucceeded', target: 'settled.success' },
    },

    delayed: { meta: { status: 'pending', phase: 'delayed' } },

    // A run is under way.
    active: {
      initial: 'running',
      on: {
        'call.delay': { actions: 'delayCall' },
        'call.release': [
          { guard: 'shouldRestart', target: '.starting', actions: 'restartRun' },
          { guard: 'hasSucceededOnce', actions: 'shareSuccess' },
          { guard: 'hasEqualCall', actions: 'shareEqualCall' },
          { guard: 'shouldDrop', actions: 'dropCall' },
          { guard: 'shouldQueueLatest', actions: 'replaceQueue' },
          { guard: 'isQueueFull', actions: 'overflowQueue' },
          { actions: 'queueCall' },
        ],
        'call.fail': { actions: 'failCall' },
        reload: { guard: 'canShareReload', actions: 'shareReload' },
        invalidate: { guard: 'canShareReload' },
        // Stored data shows at once, and the load goes on behind it.
        restore: { actions: ['moveRunToBackground', 'storeData'] },
        abandon: { target: 'settling', actions: 'abandonRun' },
        // Only `cancel` drops the calls that a write has accepted.
        reset: { guard: 'isWrite', actions: 'clearState' },
        setData: [
          { guard: 'isUpdater', actions: 'runUpdater' },
          { guard: 'isWrite', actions: 'storeData' },
        ],
        setError: { guard: 'isWrite', actions: 'storeError' },
      },
      states: {
        starting: {
          always: [{ guard: 'mustWaitForOnline', target: 'paused' }, { target: 'running' }],
        },
        running: {
          meta: { phase: 'running' },
          entry: 'startAttempt',
          always: { guard: 'needsTimeout', actions: 'startTimeout' },
          on: {
            'attempt.resolve': [
              { guard: 'isLate' },
              { guard: 'overlapsLayer', target: 'awaitingLayers', actions: 'dropResult' },
              { guard: 'isPlainRun', target: '#request.settled.success', actions: 'succeedPlainRun' },
              { target: '#request.settling', actions: 'succeedRun' },
            ],
            'attempt.reject': { guard: 'isLive', target: 'failing', actions: 'noteFailure' },
            'attempt.timeout': {
              guard: 'isLive',
              target: 'failing',
              actions: 'timeOutAttempt',
              meta: { delay: 'timeout' },
            },
            'attempt.progress': { guard: 'isLive', actions: 'noteProgress' },
            'attempt.yield': { guard: 'isLive', target: 'streaming', actions: 'storeStreamValue' },
            'attempt.complete': [
              { guard: 'isLate' },
              { guard: 'hasData', target: '#request.settling', actions: 'completeStream' },
              { target: 'failing', actions: 'noteEmptyStream' },
            ],
          },
        },
        streaming: {
          meta: { phase: 'streaming' },
          always: { guard: 'isOutdated', target: '#request.settling', actions: 'supersedeRun' },
          on: {
            'attempt.yield': { guard: 'isLive', actions: 'storeStreamValue' },
            'attempt.progress': { guard: 'isLive', actions: 'noteProgress' },
            'attempt.reject': { guard: 'isLive', target: 'failing', actions: 'noteFailure' },
            'attempt.complete': { guard: 'isLive', target: '#request.settling', actions: 'completeStream' },
          },
        },
        failing: {
          always: [
            { guard: 'canRetry', target: 'backoff', actions: 'planRetry' },
            { target: '#request.settling', actions: 'failRun' },
          ],
        },
        backoff: {
          meta: { phase: 'backoff' },
          exit: 'clearNextRun',
          always: { guard: 'isOutdated', target: '#request.settling', actions: 'supersedeRun' },
          after: { backoff: [{ guard: 'mustWaitForOnline', target: 'paused' }, { target: 'running' }] },
        },
        paused: {
          meta: { phase: 'paused' },
          always: [
            { guard: 'isOutdated', target: '#request.settling', actions: 'supersedeRun' },
            { guard: 'mayGoOnline', target: 'running' },
          ],
        },
        // The answer may or may not contain a pending write, so the read is made again when all have settled.
        awaitingLayers: {
          meta: { phase: 'paused' },
          always: [
            { guard: 'isOutdated', target: '#request.settling', actions: 'supersedeRun' },
            { guard: 'hasNoLayers', target: 'starting', actions: 'readAgain' },
          ],
        },
      },
    },

    // No run is under way: start what waits, or come to rest.
    settling: {
      always: [
        { guard: 'isDetachedRead', target: 'detached' },
        { guard: 'hasQueuedCall', target: 'active.starting', actions: 'startQueuedCall' },
        { guard: 'hasDelayedCall', target: 'delayed' },
        { guard: 'owesRead', target: 'active.starting', actions: 'startOwedRead' },
        { guard: 'hasSucceeded', target: 'settled.success' },
        { guard: 'hasFailed', target: 'settled.error' },
        { guard: 'wasCancelled', target: 'settled.cancelled' },
        { target: 'idle' },
      ],
    },

    // Background runs start only here, which is why they are skipped while another run is under way.
    settled: {
      initial: 'success',
      always: { guard: 'owesRead', target: 'active.starting', actions: 'startOwedRead' },
      on: {
        'poll.plan': { guard: 'canPoll', target: '.polling.scheduled', actions: 'planPoll' },
        focus: { guard: 'reloadsOnFocus', target: 'active.starting', actions: ['noteFocus', 'startBackgroundRun'] },
        visible: {
          guard: 'reloadsOnFocus',
          target: 'active.starting',
          actions: ['noteEnvironment', 'noteFocus', 'startBackgroundRun'],
        },
        online: {
          guard: 'reloadsOnReconnect',
          target: 'active.starting',
          actions: ['noteEnvironment', 'startBackgroundRun'],
        },
        loadMore: { guard: 'canLoadMore', target: 'active.starting', actions: 'startBackgroundRun' },
      },
      states: {
        success: { meta: { status: 'success', phase: 'none' } },
        error: { meta: { status: 'error', phase: 'none' } },
        cancelled: { meta: { status: 'cancelled', phase: 'none' } },
        polling: {
          initial: 'scheduled',
          exit: 'clearNextRun',
          states: {
            scheduled: {
              meta: { phase: 'scheduled' },
              always: [
                { guard: 'isPollOff', target: '#request.settling' },
                { guard: 'mustPausePoll', target: 'paused' },
                { guard: 'isPollDue', target: '#request.active.starting', actions: 'startBackgroundRun' },
              ],
              after: { poll: { target: '#request.active.starting', actions: 'startBackgroundRun' } },
            },
            paused: {
              meta: { phase: 'paused' },
              always: { guard: 'mayResumePoll', target: 'scheduled' },
            },
          },
        },
      },
    },

    // A read whose owner is unmounted or hidden. It runs nothing, and remembers what it owes.
    detached: {
      meta: { phase: 'none' },
      on: {
        run: { actions: 'postponeRead' },
        reload: { guard: 'isReadWithArgs', actions: 'postponeRead' },
        invalidate: { guard: 'isReadWithArgs', actions: 'postponeRead' },
        attach: { target: 'settling', actions: ['noteAttached', 'requestPoll'] },
      },
    },
  },
}
