import { requestMachine } from '../../../src/machines/request/machine'
import { isAdded } from '../chart/structure'
import type { Cue } from '../recording/Script'
import { isMark, writeData } from '../values/plainData'
import { fieldsOf, returning, type Rehearsal, type Statement, type Term, type Terms } from './Rehearsal'

type Statements = Generator<Statement, void>

/** Turns cues into the statements that take a rehearsal's request the same way. */
export class Player {
  /** The time of the app at which the test's clock stood at 0. */
  private origin: number
  private options: Terms = {}
  /** For each call that has a layer on the request, how to settle the writes that stand in for it. */
  private readonly patches = new Map<unknown, ((isConfirmed: boolean) => Statement)[]>()
  /** What the app's `retry` made of the failure that is played next: a wait, or no retry. */
  private backoff: number | undefined

  constructor(
    private readonly rehearsal: Rehearsal,
    private readonly cues: readonly [Cue, ...Cue[]],
    private readonly isEntry: boolean,
  ) {
    this.origin = cues[0].at
  }

  /** Makes the request, and brings it to where the first cue left it. */
  *open(): Statements {
    const { rehearsal } = this
    const [cue] = this.cues
    const { shown, values } = cue
    const args = rehearsal.data(values.args ?? null, 'args')
    const isRead = rehearsal.kind === 'read'
    const mustSetData = cue.hasData && writeData(values.confirmed) !== writeData(cue.options.initialData)

    yield* rehearsal.declare()
    if (cue.isOffline) yield rehearsal.change('setOnline', false)
    if (cue.isHidden) yield rehearsal.change('setVisible', false)
    this.options = this.optionsAt(cue)
    if (this.needsBackoffs()) {
      yield { code: "// The wait that the app's `retry` chose after each failure, jitter included." }
      yield { code: 'let backoff: number | undefined' }
    }
    const { initialData, ...others } = this.options
    const first = { ...others }
    if (initialData && cue.hasData) first.initialData = initialData
    if (isRead && values.args && cue.hasData) first.reloadOnMount = rehearsal.data(!isAtRest(cue))
    yield rehearsal.create(mustSetData ? rehearsal.data(null) : args, first)
    if (mustSetData) yield rehearsal.call('setData', rehearsal.data(values.confirmed))
    if (mustSetData && isRead && values.args) yield rehearsal.call('setArgs', args)

    if (!isRead && !isAtRest(cue)) yield rehearsal.call('run', ...this.argsOf(values.args))
    if (shown.phase !== 'delayed' && rehearsal.request.getState().phase === 'delayed') yield* this.fireTimer(cue)
    if (shown.phase === 'streaming') yield* rehearsal.answer('yield', rehearsal.data(values.confirmed))
    if (shown.status === 'error' && isAtRest(cue)) yield rehearsal.call('setError', this.errorOf(values.error))
    else if (isAtRest(cue) && rehearsal.request.getState().isFetching) {
      yield rehearsal.call(shown.status === 'cancelled' ? 'cancel' : 'reset')
    }
    if (cue.isDetached) yield rehearsal.send({ type: 'detach' })
  }

  /**
   * Plays the cues that lead from one state of the request chart to the next: one, or all of a detour through the
   * states of an extension, which the test does not have.
   */
  *play(before: Cue, cues: readonly Cue[], end: Cue): Statements {
    const { rehearsal } = this
    const isDetour = cues.length > 1
    if (isDetour) yield* this.wait(end)
    for (const [index, cue] of cues.entries()) {
      const { type } = cue.event
      // The extension has had the say on this answer, unless its run was over by then.
      const isOverruled = isDetour && type.startsWith('attempt.') && cue.callId === before.callId
      if (isOverruled || (index > 0 && type.startsWith('xstate.'))) continue
      if (!isTimer(type)) yield* this.wait(cue)
      yield* this.setOptions(cue)
      yield* this.act(cue, cues[index - 1] ?? before)
    }
    if (!isDetour || !isAtRest(end) || !rehearsal.request.getState().isFetching) return
    if (end.shown.status === 'error') yield* rehearsal.answer('reject', this.errorOf(end.values.error))
    else if (end.shown.status === 'success') yield* rehearsal.answer('resolve', rehearsal.data(end.values.confirmed))
    else yield rehearsal.call('cancel')
  }

  private *act(cue: Cue, before: Cue): Statements {
    const { rehearsal } = this
    const { values, event } = cue
    const { type, args, value, error } = event
    if (/^attempt\.(reject|timeout|complete)$/.test(type) && this.needsBackoffs()) yield* this.setBackoff(cue)
    if (isTimer(type)) return yield* this.fireTimer(cue)
    switch (type) {
      case 'run':
        return yield rehearsal.call('run', ...this.argsOf(args))
      case 'setArgs':
        return yield rehearsal.call('setArgs', rehearsal.data(args ?? null, 'args'))
      case 'reload':
      case 'reset':
      case 'cancel':
        return yield rehearsal.call(type)
      case 'setData': {
        // An updater stays one, because it leaves an invalidation standing.
        const data = rehearsal.data(values.confirmed)
        return yield rehearsal.call('setData', isMark(event.data) ? returning(data) : data)
      }
      case 'setError':
      case 'call.fail':
        return yield rehearsal.call('setError', this.errorOf(error))
      case 'loadMore':
        return yield rehearsal.send({ type: 'invalidate' })
      case 'attempt.resolve':
        return yield* rehearsal.answer('resolve', rehearsal.data(before.isLoadingPage ? values.confirmed : value))
      case 'attempt.reject':
        return yield* rehearsal.answer('reject', this.errorOf(error))
      case 'attempt.progress':
        return yield* rehearsal.answer('progress', rehearsal.data(value))
      case 'attempt.yield':
        return yield* rehearsal.answer('yield', rehearsal.data(value))
      case 'attempt.complete':
        return yield* rehearsal.answer('complete')
      case 'online':
      case 'offline':
        return yield rehearsal.change('setOnline', type === 'online')
      case 'visible':
      case 'hidden':
        return yield rehearsal.change('setVisible', type === 'visible')
      case 'focus':
        return yield rehearsal.change('focus')
      case 'layer.apply':
        return yield* this.patch(cue)
      case 'layer.confirm':
      case 'layer.rollback':
        for (const id of [event.callIds ?? event.callId].flat()) {
          for (const settle of this.patches.get(id) ?? []) yield settle(type === 'layer.confirm')
          this.patches.delete(id)
        }
        return
      case '~watch':
      case '~offer':
        return yield* this.followCache(cue, before)
      // A change of options has sent this already.
      case 'poll.plan':
        return
      default:
        if (requestMachine.events.includes(type as never)) yield rehearsal.send(withoutUndefined(event))
    }
  }

  /** What a cache tells its entry depends on the age of the data, so the test does only what came of it. */
  private *followCache({ values, hasData, isDetached, callId }: Cue, before: Cue): Statements {
    const { rehearsal } = this
    if (hasData && (!before.hasData || values.confirmed !== before.values.confirmed)) {
      yield rehearsal.send({ type: 'restore', data: values.confirmed, updatedAt: rehearsal.now })
    }
    if (values.args && !before.values.args) yield rehearsal.call('setArgs', rehearsal.data(values.args, 'args'))
    if (before.isDetached && !isDetached) yield rehearsal.send({ type: 'attach' })
    if (callId !== undefined && !rehearsal.request.getState().isFetching) yield rehearsal.call('reload')
  }

  private *patch(cue: Cue): Statements {
    const id = cue.layerIds.at(-1)
    const later = this.cues.slice(this.cues.indexOf(cue))
    const shown = later.find(({ hasData, layerIds }) => hasData && layerIds.includes(id ?? NaN)) ?? cue
    const confirmed = later.find(({ event }) => event.type === 'layer.confirm' && event.callId === id)
    const isFolded = confirmed && !confirmed.layerIds.includes(id ?? NaN)
    const settle = yield* this.rehearsal.patch(
      this.rehearsal.data(shown.values.data),
      this.rehearsal.data(isFolded ? confirmed.values.confirmed : (confirmed ?? shown).values.data),
    )
    this.patches.set(id, [...(this.patches.get(id) ?? []), settle])
  }

  /** A real timer fires late, so the app may have got an event at a time when the test's timer would have gone first. */
  private *wait({ at }: Cue): Statements {
    const { rehearsal } = this
    const ms = Math.floor(Math.min(at - this.origin - rehearsal.now, rehearsal.nextTimer - 1))
    if (ms > 0) yield rehearsal.advance(ms)
  }

  private *fireTimer({ at }: Cue): Statements {
    const { rehearsal } = this
    // Timers that were due at one moment have all fired with the first.
    const hasFired = at - this.origin === rehearsal.now && rehearsal.nextTimer > 1 && rehearsal.now > 0
    if (!hasFired && rehearsal.nextTimer < Infinity) yield rehearsal.advance(rehearsal.nextTimer)
    this.origin = at - rehearsal.now
  }

  private *setOptions(cue: Cue): Statements {
    const next = this.optionsAt(cue)
    const changed = Object.keys({ ...this.options, ...next })
      .filter((name) => next[name]?.code !== this.options[name]?.code && name !== 'initialData')
      .map((name) => [name, next[name] ?? this.rehearsal.data(undefined)])
    this.options = next
    if (changed.length) yield this.rehearsal.call('setOptions', fieldsOf(Object.fromEntries(changed)))
  }

  /** The options for a cue, where each function of the app's is replaced by what it gave at that cue. */
  private optionsAt(cue: Cue): Terms {
    const { rehearsal, options: last } = this
    const { retry, poll, optimistic, ...plain } = cue.options
    const { type } = cue.event
    const terms = Object.fromEntries(
      Object.entries(withoutUndefined(plain)).map(([name, value]): [string, Term | undefined] => [
        name,
        rehearsal.data(value, name),
      ]),
    )
    if (retry) terms.retry = this.retryOf(retry)
    if (poll) terms.poll = !isMark(poll) ? rehearsal.data(poll) : isAtRest(cue) ? rehearsal.data(cue.wait) : last.poll
    const isCall = type === 'run' || type === 'reload'
    if (optimistic) terms.optimistic = isCall ? returning(rehearsal.data(cue.values.data)) : last.optimistic
    // An entry reloads for these only if it is stale.
    if (this.isEntry) {
      terms.reloadOnMount = rehearsal.data(false)
      terms.reloadOnFocus = /^(focus|visible)$/.test(type) ? rehearsal.data(!isAtRest(cue) && 0) : last.reloadOnFocus
      terms.reloadOnReconnect = type === 'online' ? rehearsal.data(!isAtRest(cue)) : last.reloadOnReconnect
    }
    return Object.fromEntries(Object.entries(terms).filter(([, term]) => term?.value !== undefined)) as Terms
  }

  private retryOf(retry: unknown): Term {
    const { rehearsal } = this
    if (!this.needsBackoffs()) return rehearsal.data(retry, 'retry')
    const { when, ...rest } = longForm(retry)
    const terms = Object.fromEntries(Object.entries(rest).map(([name, value]) => [name, rehearsal.data(value)]))
    terms.delay = { code: '() => backoff ?? 0', value: () => this.backoff ?? 0 }
    if (when) terms.when = { code: '() => backoff !== undefined', value: () => this.backoff !== undefined }
    return fieldsOf(terms)
  }

  /** Whether `retry` holds a function or a random wait, which the test cannot repeat by itself. */
  private needsBackoffs(): boolean {
    return this.cues.some(({ options, shown }) => {
      const { when, delay, jitter } = longForm(options.retry)
      return !!when || isMark(delay) || (shown.phase === 'backoff' && jitter !== false)
    })
  }

  private *setBackoff({ shown, wait = 0 }: Cue): Statements {
    const backoff = shown.phase === 'backoff' ? Math.round(wait) : undefined
    if (backoff !== this.backoff) yield { code: `backoff = ${backoff}`, run: () => (this.backoff = backoff) }
  }

  private argsOf(args: unknown): Term[] {
    return ((args ?? []) as unknown[]).map((arg) => this.rehearsal.data(arg, 'arg'))
  }

  private errorOf(error: unknown): Term {
    return this.rehearsal.data(error, 'error')
  }
}

export function isAtRest({ callId, shown, node }: Cue): boolean {
  return callId === undefined && shown.phase !== 'delayed' && !isAdded(node)
}

function longForm(retry: unknown): Cue['options'] {
  return typeof retry === 'object' ? { ...retry } : { limit: retry }
}

function isTimer(type: string): boolean {
  return type.startsWith('xstate.after.') || type === 'delay.end' || type === 'attempt.timeout'
}

function withoutUndefined(fields: object): object {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined))
}
