import type { AnyActorRef } from 'xstate'
import type { Kind } from '../../../src/machines/request/context'
import { createRead, createRequest, type ReadHandle } from '../../../src/runtime/createRequest'
import { stream, type Sink } from '../../../src/runtime/stream'
import { createTestEnvironment, createTestTask } from '../../../src/testing'
import { copyData, writeData, writeFields } from '../values/plainData'

/** A value, and the source that makes it in the test. */
export interface Term {
  readonly code: string
  readonly value: unknown
}

/** A statement of the test, and the same thing done here. */
export interface Statement {
  readonly code: string
  run?(): unknown
}

export type Terms = Readonly<Record<string, Term>>

/** A longer value is given a name, and so is written once. */
const MAX_INLINE = 60

/** The requests of rehearsals have this `inspect`, by which the recorder knows to leave them out. */
export function inspectRehearsal(): void {}

/**
 * The objects of a test, and the statements that act on them. Each statement is run as it is written, so what the test
 * will see is known, and no code of the app's is run or evaluated.
 */
export class Rehearsal {
  /** The long values, by their source. */
  readonly constants = new Map<string, Term>()
  private readonly clock = createTestEnvironment()
  private readonly timers = new Map<unknown, number>()
  private readonly task = createTestTask()
  private readonly sinks: Sink<unknown>[] = []
  private handle: ReadHandle<unknown> | undefined
  private writeCount = 0

  constructor(
    readonly kind: Kind,
    private readonly isStream: boolean,
  ) {}

  get request(): ReadHandle<unknown> {
    if (!this.handle) throw new Error('The request has yet to be made.')
    return this.handle
  }

  get now(): number {
    return this.clock.now()
  }

  /** The ms until the next timer fires, or `Infinity`. */
  get nextTimer(): number {
    return Math.min(...this.timers.values()) - this.now
  }

  get attemptCount(): number {
    return (this.isStream ? this.sinks : this.task.calls).length
  }

  /** Data from a cue, as new as it will be in the test. */
  data(value: unknown, name = 'data'): Term {
    const code = writeData(value)
    if (code.length <= MAX_INLINE) return { code, value: copyData(value) }
    const constant = this.constants.get(code) ?? { code: name + (this.constants.size + 1), value: copyData(value) }
    this.constants.set(code, constant)
    return constant
  }

  *declare(): Generator<Statement> {
    yield { code: 'const environment = createTestEnvironment()' }
    if (!this.isStream) return yield { code: 'const task = createTestTask()' }
    yield { code: 'const sinks: Sink<unknown>[] = []' }
    yield { code: 'const task = (..._: unknown[]) => stream((sink) => void sinks.push(sink))' }
  }

  create(args: Term, options: Terms): Statement {
    const task = this.isStream ? () => stream((sink) => void this.sinks.push(sink)) : this.task
    const { code, value } = fieldsOf({ ...options, environment: { code: 'environment', value: this.environment() } })
    const fields = code.replace('environment: environment', 'environment')
    const all = { ...(value as object), ...quiet }
    return this.kind === 'read'
      ? {
          code: `const request = createRead<unknown, unknown[]>(task, ${args.code}, ${fields})`,
          run: () => (this.handle = createRead<unknown, unknown[]>(task, args.value as unknown[] | null, all)),
        }
      : {
          code: `const request = createRequest<unknown, unknown[]>(task, ${fields})`,
          run: () => (this.handle = createRequest<unknown, unknown[]>(task, all) as ReadHandle<unknown>),
        }
  }

  call(
    action: 'run' | 'reload' | 'cancel' | 'reset' | 'setArgs' | 'setData' | 'setError' | 'setOptions',
    ...args: Term[]
  ): Statement {
    return invoke(`request.${action}`, this.request[action], args)
  }

  send(event: object): Statement {
    const actor: AnyActorRef = this.request.actor
    return invoke('request.actor.send', (sent: { type: string }) => actor.send(sent), [this.data(event, 'event')])
  }

  change(name: 'setOnline' | 'setVisible' | 'focus', ...args: boolean[]): Statement {
    const terms = args.map((arg) => this.data(arg))
    return invoke(`environment.${name}`, this.clock[name], terms)
  }

  advance(ms?: number): Statement {
    return { code: `await environment.advance(${ms ?? ''})`, run: () => this.clock.advance(ms) }
  }

  /** Answers the latest attempt. */
  *answer(how: 'resolve' | 'reject' | 'progress' | 'yield' | 'complete', ...args: Term[]): Generator<Statement> {
    const index = this.attemptCount - 1
    const [call, sink] = [this.task.calls[index], this.sinks[index]]
    if (call && how !== 'yield' && how !== 'complete') {
      yield invoke(`${how === 'progress' ? '' : 'await '}task.calls[${index}]!.${how}`, call[how], args)
    } else if (sink && how !== 'progress') {
      const name = ({ resolve: 'next', yield: 'next', reject: 'error', complete: 'complete' } as const)[how]
      yield invoke(`sinks[${index}]!.${name}`, sink[name], args)
      if (how === 'resolve') yield invoke(`sinks[${index}]!.complete`, sink.complete, [])
      yield this.advance()
    }
  }

  /** Starts a write that puts a layer on the request. It returns the statement that settles that write. */
  *patch(shown: Term, confirmed: Term): Generator<Statement, (isConfirmed: boolean) => Statement> {
    const name = `write${++this.writeCount}`
    const task = createTestTask()
    const write = createRequest(task, {
      patches: (patch) =>
        patch(
          this.request,
          () => shown.value,
          () => confirmed.value,
        ),
      ...quiet,
    })
    const patches = `(patch) => patch(request, ${returning(shown).code}, ${returning(confirmed).code})`
    yield { code: `const ${name} = createTestTask()` }
    yield { code: `createRequest(${name}, { patches: ${patches} }).run()`, run: () => write.run() }
    return (isConfirmed) =>
      isConfirmed
        ? { code: `await ${name}.calls[0]!.resolve(undefined)`, run: () => task.calls[0]?.resolve(undefined) }
        : { code: `await ${name}.calls[0]!.reject(new Error('Failed'))`, run: () => task.calls[0]?.reject(new Error()) }
  }

  /** The test's environment, with an eye on its timers. */
  private environment(): object {
    const { clock, timers } = this
    return {
      ...clock,
      setTimeout(callback: () => void, ms: number): unknown {
        const timer = clock.setTimeout(() => {
          timers.delete(timer)
          callback()
        }, ms)
        timers.set(timer, clock.now() + ms)
        return timer
      },
      clearTimeout(timer: unknown): void {
        timers.delete(timer)
        clock.clearTimeout(timer)
      },
    }
  }
}

/** Keeps a rehearsal out of the app's console and out of the panel. */
const quiet = { onError() {}, inspect: inspectRehearsal }

export function fieldsOf(terms: Terms): Term {
  const entries = Object.entries(terms)
  return {
    code: writeFields(entries.map(([name, { code }]) => [name, code])),
    value: Object.fromEntries(entries.map(([name, { value }]) => [name, value])),
  }
}

/** A function that stands in for one of the app's, and gives what that gave. */
export function returning({ code, value }: Term): Term {
  return { code: `() => ${code.startsWith('{') ? `(${code})` : code}`, value: () => value }
}

function invoke(name: string, action: (...args: never[]) => unknown, args: readonly Term[]): Statement {
  return {
    code: `${name}(${args.map(({ code }) => code).join(', ')})`,
    run: () => action(...(args.map(({ value }) => value) as never[])),
  }
}
