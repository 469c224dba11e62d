let tick: object | undefined

/** Whether this tick has brought an answer that is one of many. */
export let isBurst: boolean = false

/** A value that stays the same until the next microtask, so that reloads made together can share one run. */
export function currentTick(): object {
  if (!tick) {
    tick = {}
    void Promise.resolve().then(endTick)
  }
  return tick
}

export function markBurst(): void {
  isBurst = !!currentTick()
}

/** Ends the tick early. A read that began before a write cannot stand in for one asked for after it. */
export function endTick(): void {
  tick = undefined
  isBurst = false
}
