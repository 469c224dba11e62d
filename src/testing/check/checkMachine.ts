import type { AnyEventObject, AnyStateMachine, EventFromLogic } from 'xstate'
import { HttpError } from '../../errors/classes'
import { checkConfig } from '../../machines/request/checkConfig'
import type { RequestContext } from '../../machines/request/context'
import type { AnyRequestMachine, Chart, Options, ReadOptions, WriteOptions } from '../../machines/request/types'
import { checkChoice, rejectOption } from '../../policies/checkAmount'
import { isPlainObject } from '../../policies/kinds'
import { findCycle } from './findCycle'
import { statesOf, stepsOf } from './model'
import { isAdded } from './requestModel'
import { usageModel, type Usage } from './usageModel'
import { Walk } from './Walk'

/** The options of `checkMachine`. */
export type CheckOptions<M extends Chart = AnyRequestMachine> = {
  /** What the request is called with. Default `[]`. */
  args?: readonly unknown[]
  /** What an attempt or an invoked actor may resolve with. Default `{ status: 200 }` and `{ status: 202 }`. */
  results?: readonly unknown[]
  /** What they may reject with. By default a `TypeError`, and an `HttpError` 401, 403, 409, 429 or 503. */
  failures?: readonly unknown[]
  /** Events that carry data, and any of the chart's own, such as `offline`. Other added events are found. */
  events?: readonly EventFromLogic<M>[]
  /** The check gives up beyond this many worlds. Default 50,000. */
  maxWorlds?: number
} & ({ kind?: 'write'; options?: WriteOptions } | { kind: 'read'; options?: ReadOptions })

/** How much a check has covered. */
export interface CheckResult {
  /** The states that were entered. */
  states: number
  /** The transitions that were taken. */
  transitions: number
  /** The situations that were told apart. Every move was made in each. */
  worlds: number
}

const OPTIONS = ['kind', 'options', 'args', 'results', 'failures', 'events', 'maxWorlds']

/**
 * Walks every order of answers, events, timers, `cancel` and unmounting through a chart, with its real guards and
 * actions. If a rule breaks, it throws an error that gives the shortest steps. It calls no task, actor or callback.
 *
 * @example
 * checkMachine(withConfirmation(requestMachine))
 * checkMachine(withCaptcha(requestMachine), { failures: [new HttpError(428)], events: [{ type: 'solve', answer: 'x' }] })
 */
export function checkMachine<M extends Chart>(machine: M, options?: CheckOptions<NoInfer<M>>): CheckResult
export function checkMachine(machine: AnyStateMachine, given: CheckOptions = {}): CheckResult {
  const usage = toUsage(machine, given)
  const { maxWorlds = 50_000 } = given
  if (typeof maxWorlds !== 'number' || !(maxWorlds >= 1)) rejectOption('maxWorlds', 'a number of 1 or more', maxWorlds)
  const model = usageModel(machine, usage)
  const walk = new Walk(model)
  const { entered, taken } = walk.simulation

  loggingOnce(() => checkRules(walk, maxWorlds))
  const missed = statesOf(model.machine.root).filter((state) => isAdded(state) && !entered.has(state))
  if (missed.length) {
    const names = missed.map(({ key }) => `"${key}"`).join(', ')
    fail(
      `${missed.length > 1 ? `the states ${names} are` : `the state ${names} is`} never entered by a ${usage.kind}.`,
      'If the way there needs a certain error, result or event, give it in "failures", "results" or "events".',
    )
  }
  return { states: entered.size, transitions: taken.size, worlds: walk.nodes.length }
}

function checkRules(walk: Walk<RequestContext>, maxWorlds: number): void {
  for (const fault of walk.explore(maxWorlds)) {
    const steps = say(stepsOf(fault.trail))
    if ('error' in fault) fail(`the chart throws in "${fault.path}": ${String(fault.error)}`, steps, fault.error)
    fail(`a rule of the base chart is broken in "${fault.path}": a request ${fault.rule}.`, steps)
  }
  if (walk.nodes.length > maxWorlds) {
    fail(
      `the chart has more than ${maxWorlds} worlds, so it was not checked to the end.`,
      'Give fewer "results", "failures", "events" or "options", or raise "maxWorlds".',
    )
  }
  const cycle = findCycle(walk)
  if (cycle) {
    fail(
      'there is a cycle of attempts with no wait and no end. Guard its $retry with a limit, or wait before it.',
      `${say([...cycle.steps, ...cycle.round])}\nThen, again and again: ${cycle.round.join(', ')}.`,
    )
  }
  const stuck = walk.findStuck()
  if (stuck) {
    fail(
      `a run cannot end once its component has gone: it stays in "${stuck.state.key}". ` +
        'Leave that state when "isMounted" is false, or after a delay.',
      say(stepsOf(stuck.trail)),
    )
  }
}

const say = (steps: readonly string[]): string => `Steps: ${steps.join(', ') || 'none'}.`

function fail(problem: string, detail: string, cause?: unknown): never {
  throw new Error(`checkMachine: ${problem}\n${detail}`, cause === undefined ? undefined : { cause })
}

/** An extension's function that throws is reported, as in an app. It may do so in thousands of worlds. */
function loggingOnce(work: () => void): void {
  const { error } = console
  const logged = new Set<unknown>()
  console.error = (message: unknown, ...rest: unknown[]) => {
    if (!logged.has(message)) error.call(console, message, ...rest)
    logged.add(message)
  }
  try {
    work()
  } finally {
    console.error = error
  }
}

/** Fills in the defaults, or throws a `TypeError` that names the option that is wrong. */
function toUsage(machine: AnyStateMachine, given: CheckOptions): Usage {
  if (!machine?.states?.active) rejectOption('machine', 'requestMachine or an extension of it', machine)
  if (!isPlainObject(given as unknown)) rejectOption('options', 'an object', given)
  for (const name of Object.keys(given)) {
    if (OPTIONS.includes(name)) continue
    throw new TypeError(`"${name}" is no option of checkMachine, which takes ${OPTIONS.join(', ')}.`)
  }
  const {
    kind = 'write',
    options = {},
    args = [],
    results = [{ status: 200 }, { status: 202 }],
    failures = [new TypeError('Failed to fetch'), ...[401, 403, 409, 429, 503].map((status) => new HttpError(status))],
    events = [],
  } = given
  checkChoice('kind', kind, ['read', 'write'])
  checkConfig(kind, { task() {}, options: options as Options })
  for (const [name, list] of Object.entries({ args, results, failures, events })) {
    if (!Array.isArray(list)) rejectOption(name, 'an array', list)
  }
  if (!results.length && !failures.length) throw new TypeError('"results" and "failures" cannot both be empty.')
  events.forEach((event: Partial<AnyEventObject> | undefined, index) => {
    if (!isPlainObject(event)) rejectOption(`events[${index}]`, 'an object with a type', event)
    if (!machine.events.includes(event.type)) rejectOption(`events[${index}].type`, 'an event of the chart', event.type)
  })
  return { kind, options: options as Options, args, results, failures, events: events as AnyEventObject[] }
}
