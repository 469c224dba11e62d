import { waitForNextMillisecond } from '../environment/tick'
import { LoopError } from '../errors/LoopError'
import type { AsyncState } from '../machines/request/state'
import { isEqual } from '../policies/isEqual'
import type { Scope } from '../runtime/Scope'
import { RequestBinding, type RequestProps } from './RequestBinding'

type Args = RequestProps['args']

/**
 * Args that changed in this many of the hook's own renders are suspect. Real changes can look like that too (an
 * `onSuccess` that turns the page), so from then on one more render is forced: a real value stays the same in it.
 */
const SUSPECT_CHANGES = 5
const LOOP_CHANGES = 20

/** Counts those forced renders. Each hook takes another's for its own, or two in one component would never stop. */
let probes = 0

/** Binds a read, which runs on mount and whenever its args change. */
export class ReadBinding extends RequestBinding {
  /** The args that the chart has been given. */
  declare protected sentArgs: Args
  /** Own renders in which the args changed, since they were last seen to be stable. */
  declare private ownChanges: number
  /** Of the latest render, which may not be committed yet. */
  declare private rendered: RequestProps
  /** What the next `sync` owes to the search for a loop. */
  declare private loopCheck?: 'probe' | LoopError
  /** The next render is the forced one. */
  declare private isProbing?: boolean
  declare private probesSeen: number

  constructor(props: RequestProps, scope: Scope) {
    super(props, scope, 'read')
    this.sentArgs = null
    this.ownChanges = 0
    this.probesSeen = probes
    this.rendered = props
  }

  override stabilize(args: Args): Args {
    const { args: committed } = this.props
    return args && committed && this.changedAt(committed, args) < 0 ? committed : args
  }

  /** The first position at which the args differ, or -1. */
  protected changedAt(before: readonly unknown[], after: readonly unknown[]): number {
    for (let index = 0; index < after.length; index++) {
      if (index === before.length || !this.isSame(before[index], after[index])) return index
    }
    return before.length > after.length ? after.length : -1
  }

  protected isSame(before: unknown, after: unknown): boolean {
    return Object.is(before, after) || isEqual(before, after)
  }

  override read(props: RequestProps): AsyncState<unknown> {
    return this.previewFor(props) ?? this.handle.getState()
  }

  protected override needsSync(props: RequestProps): boolean {
    // A forced render changes no prop, and still has to be followed up.
    return super.needsSync((this.rendered = props)) || this.ownChanges >= SUSPECT_CHANGES
  }

  protected override answer(state: string): boolean {
    return this.handle.matches(state, this.previewFor(this.isRendering ? this.rendered : this.props))
  }

  /** The chart hears of new args after the commit. Until then, a render must not pair them with the old data. */
  private previewFor({ args, options }: RequestProps): AsyncState<unknown> | undefined {
    return args === this.sentArgs || this.isLooping() ? undefined : this.handle.preview(args, options)
  }

  protected override commit(previous: RequestProps, wasOwnRender: boolean): void {
    super.commit(previous, wasOwnRender)
    const { args } = this.props
    const { isProbing } = this
    const followsProbe = this.probesSeen !== probes
    this.probesSeen = probes
    if (isProbing) this.isProbing = false
    if (!args || !previous.args || (isProbing && args === previous.args)) {
      this.ownChanges = 0
    } else if (this.isLooping()) {
      // Somebody else's render may have mended the argument.
      if (!wasOwnRender && !followsProbe) this.loopCheck = 'probe'
    } else if (args === previous.args) {
      // `new Date()` is the same for a millisecond, so this proves nothing until the run has ended.
      if (this.ownChanges && !this.handle.getState().isFetching) this.ownChanges = 0
    } else if ((wasOwnRender || followsProbe || this.mayBeCallbackRender()) && ++this.ownChanges >= SUSPECT_CHANGES) {
      this.loopCheck = this.isLooping() ? new LoopError(this.changedAt(previous.args, args)) : 'probe'
    }
  }

  protected override sync(): void {
    const { loopCheck, handle } = this
    const { args } = this.props
    if (args !== this.sentArgs && !this.isLooping()) this.sendArgs(args)
    super.sync()
    if (!loopCheck) return
    this.loopCheck = undefined
    if (loopCheck === 'probe') return this.probe()
    handle.send({ type: 'cancel' })
    handle.send({ type: 'setError', error: loopCheck })
  }

  protected sendArgs(args: Args): void {
    this.sentArgs = args
    this.handle.setArgs(args)
  }

  private probe(): void {
    waitForNextMillisecond()
    probes++
    this.isProbing = true
    this.forceRender()
  }

  /** A callback that sets state makes a loop too, even if the component reads nothing of the result. */
  private mayBeCallbackRender(): boolean {
    const { onSuccess, onError, onSettled } = this.props.options
    return !!(onSuccess ?? onError ?? onSettled) && !this.handle.getState().isFetching
  }

  private isLooping(): boolean {
    return this.ownChanges >= LOOP_CHANGES
  }
}
