/** `isBurst`: it has brought an answer that is one of many. */
type Tick = { isBurst?: boolean }

let tick: Tick | undefined

/** A value that stays the same until the next microtask, so that reloads made together can share one run. */
export function currentTick(): Tick {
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
