import { createCircuitBreaker } from 'xstate-async-hooks/core'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { toArray } from '../../../src/policies/queue'
import { LATE } from '../../../src/testing/check/requestModel'
import { move, WAIT, type Move } from '../walk'

/** Something that changes the paths through the request chart: options, and the events that matter with them. */
export interface Feature {
  options?: object
  moves?: (context: any, now: number) => Move[]
  /** The request is an entry of a cache, whose data is fresh for a while. */
  isShared?: boolean
  /** The browser says that it is offline, with no event. */
  seemsOffline?: boolean
}

const network = ({ isOffline }) => [move(isOffline ? 'online' : 'offline')]
const visibility = ({ isHidden }) => [move(isHidden ? 'visible' : 'hidden')]
const owner = ({ isDetached }) => [move(isDetached ? 'attach' : 'detach')]
const time = (): Move[] => [{ name: 'time passes', wait: WAIT }]

/** What an attempt reports, and the same from an attempt that is no longer the live one. */
export const reports = ({ run }, ...types: string[]): Move[] =>
  run?.stage.id === undefined
    ? []
    : types.flatMap((type) => [
        move(type, { attemptId: run.stage.id, value: [], error: 'failure' }),
        move(type, { attemptId: LATE, value: 'late', error: 'late' }, `late ${type}`),
      ])

function openBreaker() {
  const breaker = createCircuitBreaker({ threshold: 1, environment: createTestEnvironment() })
  breaker.actor.send({ type: 'attempt.fail' })
  return breaker
}

function layers(context): Move[] {
  if (!context.layers.length) return [move('layer.apply', { layer: { callId: -1, update: (data) => data } })]
  return [move('layer.confirm', { callId: -1 }), move('layer.rollback', { callIds: [-1] })]
}

function watchers(context): Move[] {
  const join = (name: string, fields: object) => move('~watch', { args: [], loads: 'ifStale', ...fields }, name)
  return [
    join('a watcher joins', { isLater: true }),
    join('a polling watcher joins', { loads: 'ifInvalid', polls: true }),
    join('a fetch joins', { loads: 'always' }),
    move('cancel', { pollStop: 'load' }, 'the cache cancels'),
    move('invalidate'),
    ...(context.isDetached ? [] : [move('detach')]),
    ...time(),
  ]
}

const debouncedKeys = ({ isDetached }): Move[] => [
  move('~watch', { args: [], loads: 'ifStale', wait: WAIT, isLater: true }, 'a debounced watcher joins'),
  move('~watch', { args: [], loads: 'ifStale', isLater: true }, 'a watcher joins'),
  move('restore', { data: [], updatedAt: 0 }),
  move('abandon', { reason: 'cancelled' }),
  move('invalidate'),
  ...(isDetached ? [] : [move('detach')]),
]

/** Data from a server whose clock agrees with ours, and from one whose clock is far behind. */
const offers = (context, now: number): Move[] => [
  move('~offer', { restored: { data: [], updatedAt: now + 1 } }, 'newer data'),
  move('~offer', { restored: { data: ['other'], updatedAt: -1e9 } }, 'doubtful data'),
  move('invalidate'),
]

function withdrawals({ run, queue, delayed }): Move[] {
  const calls = { queued: toArray<any>(queue)[0], delayed: delayed?.call }
  return Object.entries(calls).flatMap(([name, call]) =>
    run && call ? [move('~withdraw', { callId: call.id }, `withdraw a ${name} call`)] : [],
  )
}

/** A further page, which follows only from data that is not empty. */
const page = { follows: (data) => data.length > 0, addTo: () => [] }

const optimistic = (_, argument) => {
  if (argument === 'bad') throw new Error()
  return []
}

const common: Record<string, Feature> = {
  retry: { options: { retry: { limit: 1, delay: WAIT } }, moves: network },
  timeout: { options: { timeout: WAIT }, moves: (context) => reports(context, 'attempt.progress') },
  debounce: { options: { debounce: WAIT } },
  throttle: { options: { throttle: WAIT }, moves: time },
  poll: { options: { poll: WAIT }, moves: (context) => [...visibility(context), ...time()] },
  'poll until success': { options: { poll: ({ status }) => status !== 'success' && WAIT }, moves: network },
  waitForOnline: { options: { waitForOnline: true }, moves: network },
  queueLatest: { options: { concurrency: 'queueLatest' } },
  initialData: { options: { initialData: [] } },
  'open breaker': { options: { breaker: openBreaker() } },
  stream: { moves: (context) => reports(context, 'attempt.yield', 'attempt.complete', 'attempt.progress') },
  unmount: { moves: owner },
  'a change of user': { moves: () => [move('~forget')] },
  abandon: { moves: () => [move('abandon', { reason: 'cancelled' })] },
}

export const features: Record<'read' | 'write', Record<string, Feature>> = {
  read: {
    ...common,
    reloadOnMount: { options: { initialData: [], reloadOnMount: false } },
    keepPreviousData: { options: { keepPreviousData: true } },
    reloadOnFocus: { options: { reloadOnFocus: WAIT }, moves: (context) => [move('focus'), ...visibility(context)] },
    reloadOnReconnect: { options: { reloadOnReconnect: true }, moves: network },
    invalidation: { moves: () => [move('invalidate'), move('source.next')] },
    restore: { moves: () => [move('restore', { data: [], updatedAt: 0 })] },
    watchers: { isShared: true, moves: watchers },
    'debounced keys': { isShared: true, moves: debouncedKeys },
    offers: { isShared: true, moves: offers },
    'restarts by callbacks': { moves: () => [move('reload', { restarts: 50 }, 'the 50th restart')] },
    'opened offline': { options: { retry: 1 }, seemsOffline: true, moves: () => [move('online')] },
    layers: { moves: layers },
    pages: {
      moves: () => [
        move('loadMore', { page }),
        move('loadMore', { page, onBusy() {} }, 'loadMoreAsync'),
        move('setData', { data: () => ['leads on'] }, 'an edit that leads on'),
      ],
    },
  },
  write: {
    ...common,
    restart: { options: { concurrency: 'restart' } },
    drop: { options: { concurrency: 'drop' } },
    once: { options: { concurrency: 'once' }, moves: () => [move('run', { args: ['other'] }, 'run other')] },
    optimistic: { options: { optimistic }, moves: () => [move('run', { args: ['bad'] }, 'run bad')] },
    'withdrawn calls': { moves: withdrawals },
    cancelOnUnmount: { options: { cancelOnUnmount: true }, moves: owner },
  },
}
