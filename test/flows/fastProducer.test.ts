import { setImmediate as turn } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { expect, test } from 'vitest'
import { createRead } from 'xstate-async-hooks/core'
import { createFeed, disposed, until } from './fixtures'

setFlagsFromString('--expose-gc')
const collectGarbage = runInNewContext('gc')

/** Makes values, and counts those that anything still holds. */
function createCensus() {
  const made: WeakRef<object>[] = []
  return {
    make(index: number) {
      const value = { index }
      made.push(new WeakRef(value))
      return value
    },
    async countHeld() {
      await turn()
      collectGarbage()
      return made.filter((value) => value.deref()).length
    },
  }
}

test('a generator that is always ready leaves the event loop its turns, and stops on cancel', async () => {
  let made = 0
  let hasEnded = false
  const read = createRead(async function* () {
    try {
      // The bound turns starvation into a failure, where it would be a hang.
      while (made < 100_000) yield made++
    } finally {
      hasEnded = true
    }
  }, [])
  await turn()
  expect(made).toBeLessThan(1000)
  await until(read, ({ data = 0 }) => data > 1000)
  read.cancel()
  const madeByThen = made
  await turn()
  expect([made, hasEnded]).toEqual([madeByThen, true])
})

test('a long stream holds on to none of its earlier values', async () => {
  const { make, countHeld } = createCensus()
  const read = createRead(async function* () {
    for (let index = 1; index <= 5000; index++) yield make(index)
    await new Promise(() => {})
  }, [])
  await until(disposed(read), ({ data }) => data?.index === 5000)
  expect(await countHeld()).toBeLessThan(5)
}, 60_000)

test('a source that outruns its reader is held to 1,000 values, and its last one shows', async () => {
  const { make, countHeld } = createCensus()
  const { task, sinks } = createFeed<{ index: number }>()
  const read = disposed(createRead(task, []))
  for (let index = 1; index <= 100_000; index++) sinks[0]!.next(make(index))
  expect(await countHeld()).toBeLessThan(1005)
  await until(read, ({ data }) => data?.index === 100_000)
  expect(await countHeld()).toBeLessThan(5)
}, 60_000)

test('an observed source is held to its newest value', async () => {
  const { make, countHeld } = createCensus()
  let send = (_: object) => {}
  const source = { subscribe: ({ next }: any) => ((send = next), { unsubscribe() {} }) }
  const read = disposed(createRead(({ observe }) => observe<{ index: number }>(source), []))
  for (let index = 1; index <= 5000; index++) send(make(index))
  const { runCount } = await until(read, ({ data }) => data?.index === 5000)
  expect(runCount).toBe(2)
  expect(await countHeld()).toBeLessThan(5)
}, 60_000)
