import { createCache, createResource } from 'xstate-async-hooks/core'
import { createOutbox, createWrite } from 'xstate-async-hooks/sync'

const median = (values: number[]) => values.sort((a, b) => a - b)[values.length >> 1]!

/** An outbox on IndexedDB in which `waiting` calls wait. Each patches an entry of its own, or with `isShared`, one. */
async function fill(waiting: number, isShared: boolean) {
  const counter = createResource('counter', (_, _id: number) => 0)
  let onSent = (_answer: () => void) => {}
  const nextSent = () => new Promise<() => void>((resolve) => (onSent = resolve))
  const bump = createWrite('bump', (_, _id: number) => new Promise<void>((resolve) => onSent(resolve)), {
    patches: (patch, id) => patch(counter(isShared ? 0 : id), (count) => count + 1),
  })
  const cache = createCache()
  const outbox = createOutbox(cache, { name: crypto.randomUUID(), writes: [bump] })
  let lastId = 0
  const prepare = () => (cache.set(counter(isShared ? 0 : ++lastId), 0), bump(lastId))
  const calls = Array.from({ length: waiting }, prepare)
  const first = nextSent()
  await Promise.all(calls.map(outbox.run))
  let answer = await first

  /** Adds one call and drains one, `count` times, so that the number that wait stays the same. */
  return async (count: number) => {
    const times = { add: [] as number[], drain: [] as number[] }
    for (let index = 0; index < count; index++) {
      const call = isShared ? bump(0) : prepare()
      const start = performance.now()
      await outbox.run(call)
      const stored = performance.now()
      const sent = nextSent()
      answer()
      answer = await sent
      times.add.push(stored - start)
      times.drain.push(performance.now() - stored)
    }
    if (outbox.calls().length !== waiting) throw new Error(`${outbox.calls().length} calls wait, not ${waiting}.`)
    return { add: median(times.add), drain: median(times.drain) }
  }
}

export type Fill = typeof fill
Object.assign(window, { fill })
