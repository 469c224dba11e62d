declare const gc: () => void

/** What one round measured, by the name of its row. */
export type Figures = Record<string, number>

/** Collects garbage first, so that an earlier round's does not count for the next. */
export async function usedHeap(): Promise<number> {
  for (let pass = 0; pass < 2; pass++) {
    await new Promise((resolve) => setTimeout(resolve))
    gc()
  }
  return (performance as unknown as { memory: { usedJSHeapSize: number } }).memory.usedJSHeapSize
}

export async function timed(work: () => unknown): Promise<number> {
  if (globalThis.isProfiling) console.profile()
  const start = performance.now()
  await work()
  const time = performance.now() - start
  if (globalThis.isProfiling) console.profileEnd()
  return time
}
