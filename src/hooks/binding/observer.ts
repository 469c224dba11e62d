/**
 * What a hook watches: a request, a pool, an entry. `Props` is what one render passes in. React may discard that
 * render, so an observer acts on props only once they have come through `setOptions`.
 */
export interface Observer<Props, State> {
  /** What a result holds beside the state. */
  readonly members: Members<never, Props>
  /** The state as a render with these props shows it. Changes nothing. */
  getResult(props: Props): State
  /** Whether both ask for the same data. A result follows the state only for as long as that holds. */
  isSameSubject(before: Props, after: Props): boolean
  /** Whether `sync` has to follow a render with these props. */
  needsSync(props: Props): boolean
  /** A render is committed. This comes before any effect of any component, and must not change state. */
  setOptions(props: Props, isOwnRender: boolean): void
  /** A commit has begun that ends the last render. `setOptions` follows, unless it unmounts the component. */
  releaseOptions?(): void
  /** Acts on the committed props. It runs as an effect, after `subscribe`, and may run more often than needed. */
  sync(): void
  /** From now on, changes go to the host's `notify`. */
  subscribe(): void
  /** The effects were cleaned up. A `Presence` tells whether that was only a replay. */
  unsubscribe(): void
  /** Cancels the work of an effect that calls for ever, and shows this error. `args` are those of its last call. */
  stopLoop(error: Error, args: unknown[]): void
}

/** The members of a result. One table serves all call sites of a hook, and each is made when it is first read. */
export interface Members<O, Props> {
  /** Functions that keep their identity for the life of the call site. */
  readonly actions: Record<string, (observer: O, args: never[]) => unknown>
  /** Values that are made again for a new subject, and when the answer to a question has changed. */
  readonly getters: Record<string, (observer: O, subject: Subject<Props>) => unknown>
  /** Makes what watches the actions of one call site, when the first is called. */
  readonly createLoop?: (site: GuardedSite) => LoopGuard | undefined
}

/** What a loop guard needs of its call site. */
export interface GuardedSite extends Host {
  readonly observer: { stopLoop(error: Error, args: unknown[]): void }
}

/** Stops an effect that calls an action after every render. */
export interface LoopGuard {
  /** `afterCommit` has to follow the next render. */
  readonly needsSync: boolean
  /** Calls `act`, unless this action is part of a loop. */
  guard(name: string, args: unknown[], act: () => unknown): unknown
  /** The result for a render that tests a suspect. */
  show<State>(tracker: { showAgain(isNew: boolean): State | undefined }): State | undefined
  onOwnRender(): void
  /** Returns whether the test needs another render. */
  afterCommit(): boolean
}

/** What the results for one set of args, or one key, have in common. */
export interface Subject<Props> {
  /** Of the last committed render that had this subject, or before that, of the first. */
  readonly props: Props
  /** Answers a question, and renders again when the answer changes. `id` tells it from other questions. */
  ask<Answer>(id: unknown, question: () => Answer): Answer
}

/** What an observer can ask of its call site. */
export interface Host {
  /** The render is on a server, or has to match the HTML of one. */
  readonly isHydrating: boolean
  /** The render under way was asked for by this call site. */
  readonly isOwnRender: boolean
  /** Something may have changed. */
  notify(): void
  /** Renders again, though nothing that was read has changed. `setOptions` then gets `isOwnRender`. */
  forceRender(): void
  /** During the component's render: has React call it once more, with the same props and state. */
  repeatRender(): void
  /** Has React run the pending effects before the next microtask. */
  flushEffects(): void
}
