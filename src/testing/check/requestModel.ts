// What every request chart is held to, whether it is ours or an extension of it.
import type { AnyStateMachine, AnyStateNode } from 'xstate'
import type { Call, Config, Kind, RequestContext } from '../../machines/request/context'
import { FullDriver } from '../../machines/request/effects/FullDriver'
import { requestMachine } from '../../machines/request/machine'
import type { AsyncState, Phase, StateMeta, Status } from '../../machines/request/state'
import { toState } from '../../machines/request/toState'
import { itemsOf } from '../../policies/argsIndex'
import { toArray } from '../../policies/queue'
import { toBoundedJson } from '../../policies/toBoundedJson'
import { statesOf, type Model, type Move, type Rules, type World } from './model'

export type RequestWorld = World<RequestContext>

/** The id of an attempt that is no longer the live one. */
export const LATE = -1

const STATUSES_BY_PHASE: Record<Phase, readonly Status[]> = {
  none: ['idle', 'pending', 'success', 'error', 'cancelled'],
  delayed: ['pending', 'success'],
  running: ['idle', 'pending', 'success', 'error', 'cancelled'],
  streaming: ['idle', 'pending', 'success', 'error'],
  backoff: ['idle', 'pending', 'success', 'error', 'cancelled'],
  paused: ['idle', 'pending', 'success', 'error', 'cancelled'],
  scheduled: ['success', 'error', 'cancelled'],
}

let baseStates: Set<string> | undefined

/** Whether an extension has added this state. The junctions that it adds too have no `meta`. */
export function isAdded({ id, meta }: AnyStateNode): boolean {
  baseStates ??= new Set(statesOf(requestMachine.root).map((state) => state.id))
  return !!meta && !baseStates.has(id)
}

export function publicStateOf({ context, state }: RequestWorld): AsyncState<unknown> {
  return toState(context, state.meta as StateMeta)
}

/** Every effect of the chart is deferred, so with this driver no task or callback is ever called. */
class InertDriver extends FullDriver {
  override defer(): void {}
}

/** The parts of a model that are the same for every request. Its clock is virtual, and it starts online and visible. */
export function requestModel(
  machine: AnyStateMachine,
  kind: Kind,
  config: Omit<Config, 'task'>,
): Pick<Required<Model<RequestContext>>, 'machine' | 'clock' | 'keyOf' | 'rules' | 'rulesOfMove'> & {
  input: { driver: FullDriver }
} {
  const clock = { now: 0 }
  const environment = { now: () => clock.now, random: () => 1, isOnline: () => true, isVisible: () => true }
  const driver = new InertDriver(kind, { ...config, task() {}, options: { ...config.options, environment } })
  return { machine, input: { driver }, clock, keyOf, rules, rulesOfMove }
}

/** All that the chart's own guards tell apart, but for the counts of attempts and failures. */
function keyOf({ context, now }: RequestWorld): string {
  const { run, delayed, driver } = context
  const { options, staleTime } = driver.config
  const isOnce = options.concurrency === 'once'
  const isWithin = (ms: unknown, since = -Infinity): boolean => typeof ms === 'number' && since + ms > now
  const flags: unknown[] = [
    context.hasData,
    context.args,
    context.hasHadArgs,
    context.initial,
    context.isPreviousData,
    context.needsReload,
    context.isDetached,
    context.isOffline,
    context.isHidden,
    options.poll && context.pollStop,
    options.poll && context.pollStop === 'load',
    context.pollInterval,
    !run && (context.nextRunAt ?? Infinity) <= now,
    isWithin(options.throttle, context.releasedAt),
    isWithin(options.reloadOnFocus, context.focusedAt),
  ]
  if (staleTime !== undefined) {
    flags.push(
      context.isInvalidated,
      context.hasWatcherRetried,
      context.loadTick,
      isWithin(staleTime, context.updatedAt),
    )
  }
  if (run) {
    const { call, stage } = run
    flags.push(call.isBackground, !!call.page, call.restarts, run.isBackground, run.failures, run.streamed, run.tick)
    flags.push(stage.phase === 'attempt' && stage.overlapsLayer, stage.phase === 'backoff' && stage.awaitsNetwork)
    flags.push(context.attempt)
  }
  // Args matter only as far as they are compared: with the current ones on a read, with each other under `once`.
  const argsOf = ({ args }: Partial<Pick<Call, 'args'>>): string | boolean =>
    driver.kind === 'read' ? args === context.args : isOnce ? JSON.stringify(toBoundedJson(args)) : !!args
  const bits = flags.reduce<number>((all, flag) => all * 2 + (flag ? 1 : 0), 1)
  const calls = `${run && argsOf(run.call)} ${delayed && [argsOf(delayed.call), delayed.wait]} ${toArray(context.queue).map(argsOf)}`
  const sent = isOnce && `${argsOf(context)} ${[...new Set(itemsOf(context.successes).map(argsOf))].sort()}`
  return `${context.status} ${bits} ${context.layers.length} ${run?.excused} ${calls} ${sent}`
}

/** The timers of the chart's own waits. An added state may have any. */
function ownTimersOf({ state, timers }: RequestWorld): number {
  return timers.filter(({ id }) => !(isAdded(state) && id.endsWith(`.${state.id}`))).length
}

function rules(world: RequestWorld): Rules {
  const { context, path, state } = world
  const { run, delayed } = context
  const { status, phase, isFetching, queuedCount, nextRunAt } = publicStateOf(world)
  const isTimed = !isAdded(state) && (phase === 'backoff' || phase === 'scheduled')
  const waits = [isTimed, delayed, run?.stage.phase === 'attempt' && run.stage.hasTimer]
  const calls = [run?.call, ...toArray(context.queue), delayed?.call]
  return {
    'holds a run exactly while active': !!run === path.startsWith('active.'),
    'has a valid status and phase':
      status === context.status && (isAdded(state) || STATUSES_BY_PHASE[phase].includes(status)),
    'has data when it has succeeded': status !== 'success' || context.hasData,
    'is pending only while something is under way': status !== 'pending' || isFetching || path === 'detached',
    'is pending while a call waits': !(queuedCount || (delayed && !delayed.call.isBackground)) || status === 'pending',
    'queues only behind a run': !queuedCount || !!run,
    'has one timer for each wait': ownTimersOf(world) === waits.filter(Boolean).length,
    'says when its wait ends': !isTimed || nextRunAt !== undefined,
    'keeps a layer of its own only for a call that it holds': context.layers.every(
      ({ isOwn, callId }) => !isOwn || calls.some((call) => call?.id === callId),
    ),
    'runs no read without an owner': !context.isDetached || context.driver.kind === 'write' || path === 'detached',
  }
}

function rulesOfMove(before: RequestWorld, { event }: Move, after: RequestWorld): Rules | undefined {
  if (event?.type === 'cancel') return { 'comes to rest on cancel': isQuiet(after) }
  if (event?.attemptId !== LATE) return undefined
  return { 'hears only the live attempt': after.state === before.state && after.context === before.context }
}

function isQuiet(world: RequestWorld): boolean {
  const { phase, isFetching, queuedCount, status } = publicStateOf(world)
  const hasOwnLayer = world.context.layers.some(({ isOwn }) => isOwn)
  const isResting = (phase === 'none' || isAdded(world.state)) && status !== 'pending'
  return isResting && !(isFetching || queuedCount || hasOwnLayer || ownTimersOf(world))
}
