import { requestMachine } from 'xstate-async-hooks/core'
import { Driver } from '../../../src/machines/request/effects/Driver'
import { toState, activeState } from '../../../src/machines/request/toState'
import { toArray } from '../../../src/policies/queue'
import { move, WAIT, type Model, type Move, type World } from '../walk'
import { features, reports, type Feature } from './requestFeatures'

/** A queue is full at 2, which bounds the walk and reaches the overflow. The size tests fill a real one. */
const machine = requestMachine.provide({ guards: { isQueueFull: ({ context }) => context.queue.size >= 2 } })

const STATUSES_BY_PHASE = {
  none: ['idle', 'pending', 'success', 'error', 'cancelled'],
  delayed: ['pending'],
  running: ['idle', 'pending', 'success', 'error', 'cancelled'],
  streaming: ['idle', 'pending', 'success', 'error'],
  backoff: ['idle', 'pending', 'success', 'error', 'cancelled'],
  paused: ['idle', 'pending', 'success', 'error', 'cancelled'],
  scheduled: ['success', 'error', 'cancelled'],
}

const INEVITABLE =
  /^(attempt\.(resolve|reject|complete)|online|visible|attach|a watcher joins|layer\.(confirm|rollback))$/

const stateOf = ({ snapshot, context }: World) => toState(context, activeState(snapshot).meta)

function keyOf({ context, now }: World, kind: string, options: any, isShared: boolean): string {
  const { run, delayed } = context
  const isOnce = options.concurrency === 'once'
  // Args matter only as far as they are compared: with the current ones on a read, with each other under `once`.
  const argsOf = ({ args }) => (kind === 'read' ? args === context.args : isOnce ? args?.[0] : !!args)
  const flags = [
    ...[
      context.hasData,
      context.args,
      context.hasHadArgs,
      context.initial,
      context.isPreviousData,
      context.needsReload,
    ],
    ...[
      context.isDetached,
      context.isOffline,
      context.isHidden,
      options.poll && context.pollStop,
      options.poll && context.pollStop === 'untilLoad',
      context.pollInterval,
    ],
    ...[context.nextRunAt <= now && !run, context.releasedAt + WAIT > now, context.focusedAt + WAIT > now],
    ...[run?.call.isBackground, run?.call.pageTask, run?.failures, run?.streamed, run?.stage.overlapsLayer, run?.tick],
    ...[run?.stage.awaitsNetwork, run?.call.restarts],
    ...(isShared
      ? [context.isInvalidated, context.hasWatcherRetried, context.loadTick, context.updatedAt + WAIT > now]
      : []),
    ...[run?.isBackground, run && context.attempt],
  ]
  const calls = [run && [run.call], delayed && [delayed.call], toArray(context.queue), isOnce && [context]]
  const successes = [...new Set(toArray(context.successes ?? { size: 0 }).map(argsOf))].sort()
  const lists = calls.map((list) => (list || []).map(argsOf)).join('|')
  return `${context.status} ${flags.map((flag) => Number(!!flag)).join('')} ${context.layers.length} ${run?.excused} ${lists} ${successes}`
}

function movesOf({ context, now }: World, kind: string, chosen: Feature[]): Move[] {
  const moves = [
    move('run', { args: kind === 'read' ? (context.args ?? [{}]) : ['usual'] }),
    ...['reload', 'cancel', 'reset'].map((type) => move(type)),
    move('setData', { data: [] }),
    move('setData', { data: () => [] }, 'updater'),
    move('setError', { error: 'set' }),
    ...reports(context, 'attempt.resolve', 'attempt.reject'),
    ...chosen.flatMap(({ moves }) => moves?.(context, now) ?? []),
  ]
  // An entry of a cache keeps its args.
  if (kind === 'read' && !chosen.some((feature) => feature.isShared))
    moves.push(move('setArgs', { args: [Symbol()] }), move('setArgs', { args: null }, 'null args'))
  return [...new Map(moves.map((each) => [each.name, each])).values()]
}

function isQuiet(world: World): boolean {
  const { phase, isFetching, queuedCount, status } = stateOf(world)
  const hasOwnLayer = world.context.layers.some(({ isOwn }) => isOwn)
  return (
    phase === 'none' &&
    status !== 'pending' &&
    !(isFetching || queuedCount || hasOwnLayer || Object.keys(world.timers)[0])
  )
}

const isLoading = (world?: World) =>
  !world || !!(world.context.run || world.context.needsReload || world.context.delayed)

function mayValidate(name: string, { run }: any): boolean {
  if (/^attempt\.(resolve|yield|complete)$/.test(name)) return !run.call.pageTask
  return ['setData', 'reset', 'setArgs', 'null args', 'newer data'].includes(name)
}

function rules(
  world: World,
  after: (name: string) => World | undefined,
  options: any,
  names: string[],
): Record<string, boolean> {
  const moves: Record<string, World> = Object.fromEntries(names.map((name) => [name, after(name)]))
  const { context, path, timers } = world
  const { status, phase, isFetching, queuedCount, nextRunAt } = stateOf(world)
  const late = ['resolve', 'reject', 'progress', 'yield', 'complete'].map((type) => after(`late attempt.${type}`))
  const waits = [phase === 'backoff', phase === 'scheduled', context.delayed, phase === 'running' && options.timeout]
  const calls = [context.run?.call, ...toArray(context.queue), context.delayed?.call]
  return {
    'has a valid status and phase': !!STATUSES_BY_PHASE[phase]?.includes(status) && status === context.status,
    'has data when it has succeeded': status !== 'success' || context.hasData,
    'is pending only while something is under way': status !== 'pending' || isFetching || path === 'detached',
    'is pending while a call waits': !(queuedCount || context.delayed) || status === 'pending',
    'holds a run exactly while active': !!context.run === path.startsWith('active.'),
    'queues only behind a run': !queuedCount || !!context.run,
    'has one timer for each wait': Object.keys(timers).length === waits.filter(Boolean).length,
    'says when its wait ends': !(phase === 'backoff' || phase === 'scheduled') || nextRunAt !== undefined,
    'keeps a layer of its own only for a call that it holds': context.layers.every(
      ({ isOwn, callId }) => !isOwn || calls.some((call) => call?.id === callId),
    ),
    'runs no read without an owner': !context.isDetached || context.driver.kind === 'write' || path === 'detached',
    'hears only the live attempt': late.every((next) => !next || (next.path === path && next.context === context)),
    'forgets an invalidation only for a whole load, a value or newer data':
      !context.isInvalidated ||
      Object.entries(moves).every(([name, next]) => next.context.isInvalidated || mayValidate(name, context)),
    'loads again if an edit interrupts the load for an invalidation':
      !(context.isInvalidated && context.run && !context.run.call.pageTask) || isLoading(after('updater')),
    'gives a new watcher no invalidated data without a load':
      !context.isInvalidated || context.hasWatcherRetried || context.loadTick || isLoading(after('a watcher joins')),
    'polls again for a polling watcher after a cache has cancelled':
      after('a polling watcher joins')?.context.pollStop !== 'untilLoad',
    'comes to rest on cancel': isQuiet(after('cancel')),
  }
}

export function modelOf(kind: 'read' | 'write', names: string[]): Model {
  const chosen = names.map((name) => features[kind][name])
  const options = Object.assign({}, ...chosen.map((feature) => feature.options))
  const clock = { now: 0 }
  const isShared = chosen.some((feature) => feature.isShared)
  const environment = { now: () => clock.now }
  const driver = new Driver(kind, {
    task() {},
    options: { ...options, environment },
    staleTime: isShared ? WAIT : undefined,
  })
  if (chosen.some((feature) => feature.seemsOffline)) driver.environment.seemsOffline = () => true
  return {
    name: `a ${kind} with ${names.join(' and ') || 'no options'}`,
    machine,
    input: { driver, carried: chosen.includes(features.read.watchers) ? { isDetached: true } : undefined },
    copy: (snapshot, event) => [
      event?.isLater ? { ...snapshot, context: { ...snapshot.context, loadTick: undefined } } : snapshot,
      event,
    ],
    clock,
    keyOf: (world) => keyOf(world, kind, options, isShared),
    movesOf: (world) => movesOf(world, kind, chosen),
    rules: (world, after) =>
      rules(
        world,
        after,
        options,
        movesOf(world, kind, chosen).map(({ name }) => name),
      ),
    isAtRest: (world) => !stateOf(world).isFetching && world.context.status !== 'pending',
    isInevitable: (name) => INEVITABLE.test(name),
  }
}

function combinations(names: string[], size: number): string[][] {
  if (!size) return [[]]
  return names.flatMap((name, index) => combinations(names.slice(index + 1), size - 1).map((rest) => [name, ...rest]))
}

/** Two values for one option cannot both apply, and `debounce` with `throttle` is refused. */
function isPossible(kind: string, names: string[]): boolean {
  const keys = names.flatMap((name) => Object.keys(features[kind][name].options ?? {}))
  return new Set(keys).size === keys.length && !(keys.includes('debounce') && keys.includes('throttle'))
}

/** A model for each kind of request with each combination of up to `size` features. */
export function requestModels(size: number): Model[] {
  return (['read', 'write'] as const).flatMap((kind) =>
    Array.from({ length: size + 1 }, (_, each) => combinations(Object.keys(features[kind]), each))
      .flat()
      .filter((names) => isPossible(kind, names))
      .map((names) => modelOf(kind, names)),
  )
}
