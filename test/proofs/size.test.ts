import { describe, expect, it, vi } from 'vitest'
import { createRead, createRequest } from 'xstate-async-hooks/core'
import { emptyQueue, push, shift, type Queue } from '../../src/policies/queue'

const range = (length: number) => Array.from({ length }, (_, index) => index)
const nest = (depth: number, leaf: unknown, wrap: (inner: unknown) => unknown) => range(depth).reduce(wrap, leaf)

function cyclic(leaf: unknown) {
  const root: any = { same: {}, leaf, children: [] }
  root.children.push({ root }, root)
  return root
}

const shapes: [string, (leaf: number) => any][] = [
  ['cyclic', cyclic],
  ['20,000 objects deep', (leaf) => nest(20_000, leaf, (inner) => ({ inner }))],
  ['20,000 arrays deep', (leaf) => nest(20_000, leaf, (inner) => [inner])],
  ['20,000 maps deep', (leaf) => nest(20_000, leaf, (inner) => new Map([[0, inner]]))],
  ['100,000 items wide', (leaf) => [...range(100_000), leaf]],
  ['20,000 keys wide', (leaf) => ({ ...Object.fromEntries(range(20_000).map((key) => [`k${key}`, key])), leaf })],
  ['shared along 2^100 paths', (leaf) => nest(100, leaf, (inner) => [inner, inner])],
]

/** The number at the end of one of the shapes. */
function leafOf(value: any): number {
  while (typeof value === 'object') value = value.leaf ?? value.inner ?? value.get?.(0) ?? value.at(-1)
  return value
}

describe.each(shapes)('a value that is %s', { timeout: 60_000 }, (_, make) => {
  it('is compared as args', () => {
    const read = createRead(() => 'done', [make(1)])
    read.setArgs([make(1)])
    expect(read.getState().runCount).toBe(1)
    read.setArgs([make(2)])
    expect(read.getState().runCount).toBe(2)
  })

  it('arrives whole as data, and under a layer', () => {
    const write = createRequest((_, leaf: number) => make(leaf), { optimistic: (_, leaf) => make(-leaf) })
    for (const leaf of [1, 1, 2]) {
      write.run(leaf)
      const { status, data } = write.getState()
      expect([status, leafOf(data)]).toEqual(['success', leaf])
    }
  })
})

describe('cyclic data', () => {
  it('still leads back to itself after a reload', () => {
    const write = createRequest((_, leaf: number) => cyclic(leaf))
    write.run(1)
    write.run(2)
    const { data } = write.getState()
    expect([data.children[0].root === data, data.children[1] === data]).toEqual([true, true])
  })

  it('keeps its value when the old data had no cycle', () => {
    const write = createRequest((_, leaf: number) => cyclic(leaf), { initialData: { same: {} } })
    write.run(1)
    const { data } = write.getState()
    expect(data.children[1].children[0].root).toMatchObject({ same: {}, leaf: 1 })
  })
})

describe('a __proto__ key', () => {
  const parse = (leaf: number) => JSON.parse(`{ "same": {}, "__proto__": { "same": {}, "isAdmin": ${leaf} } }`)

  it('stays a plain key in data', () => {
    const write = createRequest((_, leaf: number) => parse(leaf), { initialData: { same: {} } })
    for (const leaf of [1, 2, 2]) {
      write.run(leaf)
      const { data } = write.getState()
      expect(JSON.stringify(data)).toBe(JSON.stringify(parse(leaf)))
      expect(Object.getPrototypeOf(data)).toBe(Object.prototype)
      expect(data.isAdmin).toBeUndefined()
    }
  })

  it('counts in args', () => {
    const read = createRead(() => 'done', [parse(1)])
    const runCountAfter = (arg) => (read.setArgs([arg]), read.getState().runCount)
    expect([parse(1), parse(2), { same: {}, other: {} }].map(runCountAfter)).toEqual([1, 2, 3])
  })
})

/** A write with one call under way, which `open` ends. Every later call returns at once. */
function blockedWrite(options = {}) {
  let open
  const sent = []
  const task = (_, arg) => (sent.push(arg) === 1 ? { then: (resolve) => (open = resolve) } : arg)
  const write = createRequest(task, options)
  write.run('first')
  return { write, sent, open: () => Promise.resolve().then(() => open()) }
}

describe('a queue', { timeout: 600_000 }, () => {
  it('holds 100,000 calls, refuses the next, and runs them in order with synchronous tasks', async () => {
    const { write, sent, open } = blockedWrite()
    for (let index = 0; index < 99_999; index++) write.run(index)
    const last = write.runAsync(99_999)
    await expect(write.runAsync('one too many')).rejects.toThrow(RangeError)
    expect(write.getState()).toMatchObject({ status: 'pending', queuedCount: 100_000, args: [99_999] })

    await open()
    expect(await last).toBe(99_999)
    expect(sent.slice(1).every((arg, index) => arg === index)).toBe(true)
    expect(write.getState()).toMatchObject({ status: 'success', queuedCount: 0, runCount: 100_001 })
  })

  /** Counts the chart's microsteps, and each look at a waiting call's argument or at the list that holds it. */
  async function workFor(length: number, options: object, end: string): Promise<number> {
    let work = 0
    const { write, open } = blockedWrite({ ...options, inspect: () => work++ })
    const watched = new WeakSet()
    const watch = (node: any) => {
      for (; node && !watched.has(node); node = node.rest) {
        const { item } = node
        watched.add(Object.defineProperty(node, 'item', { get: () => (work++, item) }))
      }
    }
    write.subscribe(() => {
      const { oldestFirst, newestFirst } = write.actor.getSnapshot().context.queue
      watch(oldestFirst)
      watch(newestFirst)
    })
    for (const id of range(length))
      write.run(Object.defineProperty({}, 'id', { enumerable: true, get: () => (work++, id) }))
    expect(write.getState().queuedCount).toBe(length)
    if (end === 'cancel') write.cancel()
    else await open().then(() => vi.waitUntil(() => !write.getState().isFetching))
    return work
  }

  it.each([
    ['run', {}],
    ['cancel', {}],
    ['run', { concurrency: 'once' }],
    ['cancel', { concurrency: 'once' }],
    ['run', { retry: 1, timeout: 60_000, poll: () => false }],
  ])('takes work in proportion to its length, to %s it with %j', async (end, options) => {
    const [short, long] = [await workFor(100, options, end), await workFor(1000, options, end)]
    expect(long / short).toBeGreaterThan(9)
    expect(long / short).toBeLessThan(10.5)
  })

  it('moves each item once inside, however pushes and shifts alternate', () => {
    const nodes = new Set()
    const collect = (node: any) => {
      for (; node && !nodes.has(node); node = node.rest) nodes.add(node)
    }
    let queue: Queue<number> = emptyQueue
    for (let item = 0; item < 100_000; item++) {
      collect((queue = push(queue, item)).newestFirst)
      if (item % 3 === 0) collect((queue = shift(queue)[1]).oldestFirst)
    }
    expect(nodes.size).toBeLessThanOrEqual(2 * 100_000)
  })
})
