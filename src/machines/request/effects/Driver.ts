import type { AnyActorRef, Subscription } from 'xstate'
import type { Environment, EnvironmentEvent } from '../../../environment/Environment'
import { resolveEnvironment } from '../../../environment/resolveEnvironment'
import { CancelledError } from '../../../errors/classes'
import { guarded } from '../../../errors/guarded'
import { toArray } from '../../../policies/queue'
import type { Call, Config, Kind, RequestContext } from '../context'
import type { ChartEvent } from '../events'
import type { Options } from '../options'
import type { Attempt } from './Attempt'
import { rollBackPatches } from './deliver'
import type { Observations } from './Observations'

/**
 * The side effects of one request actor, and the options that reach its chart by reference.
 * It decides nothing: the chart's actions tell it what to do, and it reports back with events.
 */
export class Driver {
  declare readonly kind: Kind
  declare readonly environment: Environment
  declare config: Config
  declare actor: AnyActorRef | undefined
  declare attempt: Attempt | undefined
  /** Somebody can see the state. It changes a microtask before the chart hears of an unmount. */
  declare isWatched: boolean
  /** No handle runs the actor, so the driver has to hear of its snapshots by itself. */
  declare isStandalone?: boolean
  /** The cache that resource keys in `patches` and `invalidates` belong to. */
  declare cache?: unknown
  declare observations?: Observations
  /** The seam for devtools: an attempt waits for the promise that this returns, and fails if it rejects. */
  declare gate?: (attempt: { args: unknown[]; number: number; signal: AbortSignal }) => Promise<void> | undefined
  /** A `cancel` from a callback waits in the mailbox, behind the step that may be about to call a task. */
  declare hasCancelInMailbox?: boolean
  declare private effects: (() => void)[] | undefined
  declare private subscription?: Subscription
  declare private stopListening?: () => void

  constructor(kind: Kind, config: Config) {
    this.kind = kind
    this.environment = resolveEnvironment(config.options.environment)
    this.config = config
    this.actor = this.attempt = this.effects = undefined
    this.isWatched = true
  }

  configOf(call: Call): Config {
    return call.config ?? this.config
  }

  send(event: ChartEvent): void {
    if (this.actor?.getSnapshot().status !== 'active') return
    if (event.type === 'cancel') this.hasCancelInMailbox = true
    this.actor.send(event)
  }

  defer(effect: () => void): void {
    if (this.effects) return void this.effects.push(effect)
    this.effects = [effect]
    if (!this.isStandalone) return
    // Subscribing anew survives `useActorRef`, which drops an actor's observers as effects replay.
    this.subscription?.unsubscribe()
    this.subscription = this.actor!.subscribe({
      next: (snapshot: { context: RequestContext }) => this.flush(snapshot.context),
      complete: () => this.abandon(),
    })
  }

  /** Runs the effects of the step that led to `context`. Events that they send wait in the actor's mailbox. */
  flush(context: RequestContext): void {
    const { effects } = this
    const { run, isDetached } = context
    this.effects = undefined
    if (this.hasCancelInMailbox && !run) this.hasCancelInMailbox = false
    effects?.forEach((effect) => effect())
    if ((isDetached && !run) || this.observations?.areOutdated(context)) this.stopObserving()
    const config = (run ?? context.delayed)?.call.config
    this.listen((!isDetached && needsNews(this.config.options)) || (!!config && needsNews(config.options)), context)
  }

  /** Listens to the environment only while an option needs it. `known` is what the chart believes so far. */
  listen(isNeeded: boolean, known?: RequestContext): void {
    if (isNeeded === !!this.stopListening) return
    const { environment } = this
    this.stopListening?.()
    this.stopListening = isNeeded
      ? (guarded('environment.subscribe', environment.subscribe, (type) => this.send({ type })) ?? (() => {}))
      : undefined
    if (!isNeeded || !known) return
    const tell = (type: EnvironmentEvent): void => this.send({ type })
    if (!known.isOffline !== environment.isOnline()) tell(known.isOffline ? 'online' : 'offline')
    if (!known.isHidden !== environment.isVisible()) tell(known.isHidden ? 'visible' : 'hidden')
  }

  isObserving(): boolean {
    return !!this.observations
  }

  stopObserving(): void {
    if (!this.observations) return
    this.observations.release()
    this.observations = undefined
  }

  /** A stopped actor takes no more transitions, so what it still holds is let go here, with no callbacks. */
  abandon(): void {
    const { run, queue, delayed } = (this.actor!.getSnapshot() as { context: RequestContext }).context
    this.attempt?.abort('cancelled')
    this.stopObserving()
    this.listen(false)
    for (const call of [run?.call, ...toArray(queue), delayed?.call]) {
      if (!call) continue
      rollBackPatches(call)
      call.waiters?.forEach((waiter) => waiter.reject(new CancelledError('cancelled')))
    }
  }

  /** Inspectors serialise the context, and this leads back to the actor. */
  toJSON(): unknown {
    return { kind: this.kind, label: this.config.options.label }
  }
}

/** Whether these options depend on focus, visibility or the network. */
export function needsNews({ retry, poll, reloadOnFocus, reloadOnReconnect, waitForOnline }: Options): boolean {
  return !!(retry || poll || reloadOnReconnect || reloadOnFocus || reloadOnFocus === 0 || waitForOnline === true)
}
