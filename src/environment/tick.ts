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
