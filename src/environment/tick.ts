let tick: object | undefined

/** A value that stays the same until the next microtask, so that reloads made together can share one run. */
export function currentTick(): object {
  if (!tick) {
    tick = {}
    void Promise.resolve().then(endTick)
  }
  return tick
}

/** Ends the tick early. A read that began before a write cannot stand in for one asked for after it. */
export function endTick(): void {
  tick = undefined
}

/** Blocks until `Date.now()` has moved, which takes 1 ms at most. It gives up on a fake clock that stands still. */
export function waitForNextMillisecond(): void {
  const start = Date.now()
  for (let looks = 0; looks < 100_000 && Date.now() === start;) looks++
}
