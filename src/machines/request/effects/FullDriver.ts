import { uptimeOf } from '../../../environment/host'
import { report } from '../../../errors/guarded'
import { callsOf, type Call, type CallbackName, type ChartEvent, type Effects, type Outcome } from '../context'
import type { RequestContext, RunNotice, WriteRules } from '../context'
import { invalidateTargets, layering, settlePatches } from '../features/optimistic'
import { writeRules } from '../features/writes'
import { Driver } from './Driver'

/** The driver of every request but a plain read. It adds a write's targets, and what an entry's config asks for. */
export class FullDriver extends Driver {
  override layering: Driver['layering'] = layering
  override readonly writes: WriteRules | undefined = this.kind === 'write' ? writeRules : undefined
  input?: Effects['input']

  noteArrival(context: RequestContext): void {
    if (context.hasWatcherRetried) context.hasWatcherRetried = false
    if (this.config.staleTime !== undefined) context.uptime = uptimeOf(this.environment)
  }

  isFresh(context: RequestContext): boolean {
    const { freshness, staleTime } = this.config
    return !!freshness?.isFresh(context, staleTime, this.environment)
  }

  override send(event: ChartEvent): void {
    const context = 'config' in event ? (this.actor?.getSnapshot().context as RequestContext | undefined) : undefined
    // With no owner and no run, the chart has had no events from the network.
    if (context?.isDetached && this.needsEvents()) this.listen(true, context)
    super.send(event)
  }

  override flush(context: RequestContext): void {
    this.beforeEffects?.()
    super.flush(context)
  }

  /** A write's call keeps its own options, and goes on without an owner. */
  override listen(isNeeded: boolean, known?: RequestContext): void {
    const options = (known?.run ?? known?.delayed)?.call.config?.options
    super.listen(isNeeded || (!!options && this.needsEvents(options)), known)
  }

  override whenReady(start: () => void): void {
    super.whenReady(() => (this.config.whenReady ? this.config.whenReady(start) : start()))
  }

  override callBack(call: Call, name: CallbackName, ...args: unknown[]): unknown[] {
    return (call.config ?? this.config).callBack?.(name, args) ?? super.callBack(call, name, ...args)
  }

  /** Targets come first, so that listeners, callbacks and promises find them up to date. */
  override emit(call: Call, notice: RunNotice, hasCalledTask?: boolean): boolean | undefined {
    if (notice.status === 'start' || notice.status === 'retry') return super.emit(call, notice)
    settlePatches(call, notice)
    // A write that failed or timed out may still have landed.
    if (hasCalledTask) invalidateTargets(call.config?.options, call.args, this.cache)
    ;(call.config ?? this.config).onOutcome?.(notice, call)
    const isHeard = super.emit(call, notice)
    if (!isHeard && this.writes) reportUnseen(this, call, notice)
    return isHeard
  }

  override abandon(context: RequestContext): void {
    super.abandon(context)
    for (const call of callsOf(context)) if (call) settlePatches(call)
  }
}

/** Logs a write's failure that neither its state, its callbacks nor a promise will show. */
function reportUnseen(driver: Effects, { waiters, config = driver.config }: Call, outcome: Outcome): void {
  const { onError, label = 'A write' } = config.options
  if (outcome.status !== 'error' || (outcome.isShown && driver.isWatched) || onError) return
  if (!waiters?.some((waiter) => !waiter.isDeaf?.())) report(`${label} failed unseen`, outcome.error)
}
