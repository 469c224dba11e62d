// Each microstep and `assign` makes a snapshot, and those are most of what a plain request costs. So a handle with no
// chart of its own and no inspector runs this variant of the public chart, which skips the junctions that have nothing
// to decide. A property test shows that the two do the same.
import { assign, createMachine, type AnyActorRef, type AnyStateMachine } from 'xstate'
import { createCall, hasWaitingCall, isRead, optionsOf, runOf } from './context'
import type { EventOf, RequestContext } from './context'
import { adopt, Driver, type HandleInput } from './effects/Driver'
import { FullDriver } from './effects/FullDriver'
import { setArgs } from './features/args'
import { acceptData, startAttempt } from './features/attempt'
import { showCall } from './features/calls'
import { requestMachine } from './machine'
import { beginRun } from './run'
import { draftOf, type Draft } from './setup'
import { readMachine } from './skeleton'
import type { Options } from './types'

interface ActionScope<E> {
  context: RequestContext
  event: E
  self: AnyActorRef
}

function isPlainCall({ context, event }: ActionScope<EventOf<'run'>>): boolean {
  const { optimistic, patches, debounce, throttle, concurrency } = (event.config ?? context.driver.config).options
  const isBusy = context.run || context.delayed || context.isOffline || context.isDetached
  return (
    !(isRead(context) || isBusy || optimistic || patches || throttle || concurrency === 'once') &&
    debounce === undefined
  )
}

function startPlainRun(
  draft: Draft,
  { args, waiter, task, config = draft.context.driver.config }: EventOf<'run'>,
): void {
  const call = createCall(args, waiter, config, task)
  showCall(draft, call)
  beginRun(draft.context, call)
}

function isPlainRun({ context, event }: ActionScope<EventOf<'attempt.resolve'>>): boolean {
  const { stage, isPoll } = runOf(context)
  if (stage.phase !== 'attempt' || stage.id !== event.attemptId || stage.hasTimer || stage.overlapsLayer) return false
  const hasFollowUp = hasWaitingCall(context) || context.driver.config.options.poll || context.retryAt
  return !(hasFollowUp || isPoll)
}

function isPlainResult({ context }: ActionScope<unknown>): boolean {
  const { layer, page } = runOf(context).call
  return !(layer || page || optionsOf(context).concurrency === 'once')
}

function succeedPlainRun(draft: Draft, { value: result }: EventOf<'attempt.resolve'>): void {
  const { context } = draft
  const { call } = runOf(context)
  acceptData(context, result)
  context.status = 'success'
  context.run = undefined
  context.finishedAt = context.updatedAt
  draft.defer(() => context.driver.deliver(call, { status: 'success', result }, true))
}

/** A chart that starts in `running` has no context yet, and gets it from the `assign` of its first attempt. */
function firstContext(input: HandleInput & { args: unknown[] }, self: AnyActorRef): RequestContext {
  const { args } = input
  const context = adopt(input, self)
  setArgs(context, args)
  beginRun(context, createCall(args))
  return context
}

/** An action that raises no event can be a bare `assign`, which costs half as much. */
function toAssign<E>(action: (draft: Draft, event: E) => void): unknown {
  return assign(({ context, event, self }: ActionScope<unknown>) => {
    const { input } = event as { input: Parameters<typeof firstContext>[0] }
    const draft = draftOf(context.driver ? context : firstContext(input, self), self)
    action(draft, event as E)
    return draft.context
  })
}

/** A chart, its driver, and its faster variants, which are made when they are first needed. */
export interface Charts {
  readonly Driver: typeof Driver
  readonly whole: AnyStateMachine
  fromIdle?(): AnyStateMachine
  /** It is entered at `active.running`, and its input is `{ driver, args }`. */
  fromRunning(): AnyStateMachine
}

/** The parts of the chart that the shortcuts go into. */
interface Node {
  on: Record<'run' | 'attempt.resolve', object[]>
  states: Record<'active' | 'running', Node>
}

function withPlainRun({ config, implementations }: AnyStateMachine, entrance?: object): AnyStateMachine {
  const { states } = config as unknown as Node
  const { active } = states
  const { running } = active.states
  const succeed = { guard: 'isPlainRun', target: '#request.settled.success', actions: 'succeedPlainRun' }
  const on = { ...running.on, 'attempt.resolve': [succeed, ...running.on['attempt.resolve']] }
  const fastActive = { ...active, states: { ...active.states, running: { ...running, on } } }
  return createMachine(
    { ...config, states: { ...states, active: fastActive }, ...entrance } as object,
    implementations as object,
  ).provide({
    guards: { isPlainRun },
    actions: { startAttempt: toAssign(startAttempt), succeedPlainRun: toAssign(succeedPlainRun) },
  } as object)
}

function withPlainCall(machine: AnyStateMachine, entrance?: object): AnyStateMachine {
  const { on } = machine.config as unknown as Node
  const run = [{ guard: 'isPlainCall', target: '.active.running', actions: 'startPlainRun' }, ...on.run]
  return withPlainRun(machine, { on: { ...on, run }, entry: undefined, ...entrance }).provide({
    guards: {
      isPlainCall,
      isPlainRun: (scope: Parameters<typeof isPlainRun>[0]) => isPlainRun(scope) && isPlainResult(scope),
    },
    actions: { startPlainRun: toAssign(startPlainRun) },
  } as object)
}

const AT_RUNNING = { initial: 'active', context: {} }

let runningRead: AnyStateMachine | undefined
let idleRequest: AnyStateMachine | undefined
let runningRequest: AnyStateMachine | undefined

/** For `useAsync`. A read that starts at rest is rare, and takes the long way. */
export const readCharts: Charts = {
  Driver,
  whole: readMachine,
  fromRunning: () => (runningRead ??= withPlainRun(readMachine, AT_RUNNING)),
}

/** For every other request. */
export const requestCharts: Charts = {
  Driver: FullDriver,
  whole: requestMachine as AnyStateMachine,
  fromIdle: () => (idleRequest ??= withPlainCall(requestCharts.whole)),
  fromRunning: () => (runningRequest ??= withPlainCall(requestCharts.whole, AT_RUNNING)),
}

/** Whether a read with these options and no data always goes straight from `idle` to `running`. */
export function startsRunning({ initialData, waitForOnline, throttle, machine }: Options): boolean {
  return initialData === undefined && waitForOnline !== true && !throttle && !machine
}
