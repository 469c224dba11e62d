// The model of a chart as a component uses it, with each move named as a person would say it.
import { fromCallback, type AnyEventObject, type AnyStateMachine, type AnyStateNode } from 'xstate'
import { argsOf } from '../../machines/extend/implement'
import type { Kind, RequestContext } from '../../machines/request/context'
import { requestMachine } from '../../machines/request/machine'
import type { Options } from '../../machines/request/types'
import { isPlainObject } from '../../policies/kinds'
import { statusOf } from '../../policies/retry'
import { toBoundedJson } from '../../policies/toBoundedJson'
import type { Model, Move } from './model'
import { isAdded, LATE, requestModel, type RequestWorld } from './requestModel'

/** All that can happen to a request, in a check. */
export interface Usage {
  readonly kind: Kind
  readonly options: Options
  readonly args: readonly unknown[]
  readonly results: readonly unknown[]
  readonly failures: readonly unknown[]
  readonly events: readonly AnyEventObject[]
}

const LONGEST_TEXT = 60
const DEEPEST_FIELD = 4

/** Whether this is the end of an attempt or of an invoked actor. */
export function isAnswer({ event }: Move): boolean {
  return (
    /^(attempt\.(resolve|reject)$|xstate\.(done|error)\.actor\.)/.test(event?.type ?? '') && event?.attemptId !== LATE
  )
}

export function usageModel(machine: AnyStateMachine, usage: Usage): Model<RequestContext> {
  // Even making an actor runs some of its logic.
  const inert = fromCallback(() => {})
  const actors = Object.fromEntries(Object.keys(machine.implementations.actors).map((name) => [name, inert]))
  // These two reach other requests while the chart decides.
  const options = { ...usage.options, patches: undefined, breaker: undefined }
  const base = requestModel(machine.provide({ actors }), usage.kind, { options })
  const answersIn = answers(usage)
  const eventsIn = addedEvents(machine, usage.events)
  return {
    ...base,
    // There are few failures, so each is walked in every combination.
    keyOf: (world) => [base.keyOf(world), usage.failures.indexOf(world.context.run?.failure?.error)],
    valuesOf,
    movesOf: (world) => [...answersIn(world), ...componentMoves(world, usage), ...eventsIn(world), ...hostMoves(world)],
    // While its component is there, a run may wait for the user.
    isAtRest: ({ context }) => !context.isDetached || !(context.run ?? context.delayed),
    isInevitable: (move) => isAnswer(move) || move.event?.type === 'online',
  }
}

/** What the functions of an extension, or of an option, can read. */
function valuesOf({ context, state }: RequestWorld): Record<string, unknown> {
  const { run, extension, driver } = context
  const values: Record<string, unknown> = { isDetached: !!context.isDetached, data: context.data }
  if (run) Object.assign(values, { attempt: context.attempt, failures: run.failures, args: argsOf(context) })
  if (run?.stage.phase === 'held') values.result = run.stage.result?.value
  if (typeof driver.config.options.poll === 'function') values.pollCount = context.pollCount ?? 0
  if (!run && isAdded(state)) values.failure = context.lastError
  addFields(values, 'context', extension, DEEPEST_FIELD)
  return values
}

/** A counter must not hide a flag beside it, so each part of an object counts by itself. */
function addFields(values: Record<string, unknown>, name: string, value: unknown, depth: number): void {
  if (depth && isPlainObject(value)) for (const key in value) addFields(values, `${name}.${key}`, value[key], depth - 1)
  else values[name] = value
  if (Array.isArray(value)) values[`${name}.length`] = value.length
}

function componentMoves({ context }: RequestWorld, { kind, args }: Usage): Move[] {
  const move = (name: string, type: string, fields?: object): Move => ({ name, event: { type, ...fields } })
  const cancel = move('cancel is called', 'cancel')
  const unmount = move('the component unmounts', 'detach')
  if (context.isDetached) return [cancel, move('the component is shown again', 'attach')]
  // One call that waits behind a run stands for any number.
  if (kind === 'write')
    return [...(context.queue.size ? [] : [move('run is called', 'run', { args })]), unmount, cancel]
  const setArgs = (name: string): Move => move(name, 'setArgs', { args, areNew: true })
  if (!context.hasHadArgs) return [setArgs('the component mounts')]
  return [unmount, cancel, move('reload is called', 'reload'), setArgs('the args change')]
}

/** The network and the page go only by an event that the user gives, and then come back by themselves. */
function hostMoves({ context }: RequestWorld): Move[] {
  return [
    ...(context.isOffline ? [{ name: 'the network comes back', event: { type: 'online' } }] : []),
    ...(context.isHidden ? [{ name: 'the page is visible again', event: { type: 'visible' } }] : []),
  ]
}

function answers({ results, failures }: Usage): (world: RequestWorld) => Move[] {
  const successes = named(results, (result) => (results.length > 1 ? `succeeds with ${textOf(result)}` : 'succeeds'))
  const errors = named(failures, (error) => `fails with ${describeFailure(error)}`)
  const ends = (subject: string, resolve: (value: unknown) => AnyEventObject, reject: typeof resolve): Move[] => [
    ...successes.map(([name, value]) => ({ name: `${subject} ${name}`, event: resolve(value) })),
    ...errors.map(([name, error]) => ({ name: `${subject} ${name}`, event: reject(error) })),
  ]
  return ({ context, state }) => {
    const stage = context.run?.stage
    if (isAdded(state) || stage?.phase !== 'attempt') {
      return state.invoke.flatMap(({ id }) =>
        ends(
          `the actor ${id}`,
          (output) => ({ type: `xstate.done.actor.${id}`, actorId: id, output }),
          (error) => ({ type: `xstate.error.actor.${id}`, actorId: id, error }),
        ),
      )
    }
    const late = { type: 'attempt.resolve', attemptId: LATE, value: results[0] }
    return [
      ...ends(
        'the attempt',
        (value) => ({ type: 'attempt.resolve', attemptId: stage.id, value }),
        (error) => ({ type: 'attempt.reject', attemptId: stage.id, error }),
      ),
      { name: 'an earlier attempt answers late', event: late },
    ]
  }
}

/** The given events, and each other that an extension has added, with no data. Only a mounted component sends any. */
function addedEvents(machine: AnyStateMachine, given: Usage['events']): (world: RequestWorld) => Move[] {
  const known: string[] = [...requestMachine.events, ...given.map(({ type }) => type)]
  const found = (machine.events as string[]).filter((type) => !known.includes(type) && !type.startsWith('xstate.'))
  const moves = named([...found.map((type) => ({ type })), ...given], ({ type, ...data }) =>
    Object.keys(data).length ? `${type} is sent with ${textOf(data)}` : `${type} is sent`,
  ).map(([name, event]) => ({ name, event }))
  const takes = (state: AnyStateNode | undefined, type: string): boolean =>
    !!state && (state.transitions.has(type) || takes(state.parent, type))
  const isOneCallTooMany = ({ queue }: RequestContext, type: string): boolean =>
    !!queue.size && /^(run|reload)$/.test(type)
  return ({ context, state }) =>
    context.isDetached
      ? []
      : moves.filter(({ event }) => takes(state, event.type) && !isOneCallTooMany(context, event.type))
}

/** Gives each value a name of its own. */
function named<V>(values: readonly V[], nameOf: (value: V) => string): [string, V][] {
  const names = values.map(nameOf)
  return values.map((value, index) => {
    const name = nameOf(value)
    return [names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (number ${index + 1})`, value]
  })
}

function describeFailure(error: unknown): string {
  if (!(error instanceof Error)) return textOf(error)
  return `${error.name} ${statusOf(error) ?? textOf(error.message)}`
}

function textOf(value: unknown): string {
  const text = JSON.stringify(toBoundedJson(value)) ?? 'undefined'
  return text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text
}
