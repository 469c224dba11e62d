/**
 * Tells an unmount from a replay. StrictMode and hot reloads clean up effects and run them again at once, so a
 * component has left (unmounted, or been hidden) only if its effects are still not running a microtask later.
 */
export class Presence {
  /** The component's effects are running. */
  isConnected = false
  #waiting: (() => void)[] | undefined
  readonly #owner: { leave(): void }

  /** `leave` may be called again for a component that has already left. */
  constructor(owner: { leave(): void }) {
    this.#owner = owner
  }

  connect(): void {
    this.isConnected = true
  }

  /** `then` is called once it is known whether the component has left: and after `leave` if it has. */
  disconnect(then?: () => void): void {
    this.isConnected = false
    if (!this.#waiting) void Promise.resolve().then(() => this.settle())
    this.#waiting ??= []
    if (then) this.#waiting.push(then)
  }

  /** Decides now: once the owner is ready after `connect`, or when no replay can be coming. */
  settle(): void {
    const waiting = this.#waiting
    if (!waiting) return
    this.#waiting = undefined
    if (!this.isConnected) this.#owner.leave()
    for (const then of waiting) then()
  }
}
