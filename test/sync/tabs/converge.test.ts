import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createRequest } from 'xstate-async-hooks/core'
import { isLongRun } from '../../proofs/isLongRun'
import { createBrowser } from './createBrowser'

/** Less than a message needs, so that messages cross. A server never answers in no time at all. */
const INSTANT = 0.125

const kinds = [
  'write',
  'earlyWrite',
  'invalidate',
  'reload',
  'remove',
  'answer',
  'answer',
  'fail',
  'freeze',
  'wake',
] as const
const steps = fc.array(
  fc.record({
    kind: fc.constantFrom(...kinds),
    tab: fc.nat(2),
    wait: fc.constantFrom(INSTANT, INSTANT, 1, 2, 150, 600, 6000),
  }),
  { maxLength: 25, size: 'max' },
)

// The server holds a list, each write adds one item, and a load gives the list as it was when the load began.
test('whatever three tabs do, no item shows twice, and in the end each has what the server has', async () => {
  const play = fc.asyncProperty(steps, async (script) => {
    const { openLoaded, advance } = createBrowser({ staleTime: Infinity, reloadOnFocus: false })
    const server: number[] = []
    const tabs = await openLoaded(3)
    tabs[0].cache.set(tabs[0].user(1), [])
    await advance(10)

    const frozen = new Set<number>()
    const doubled: unknown[] = []
    const pending = tabs.map(() => [] as { succeed(): Promise<void>; fail(): Promise<void> }[])
    for (const [index, tab] of tabs.entries()) {
      tab.onCall = ({ resolve }) => {
        const list = [...server]
        pending[index].push({ succeed: () => resolve(list), fail: () => resolve(list) })
      }
      tab.cache.subscribe(tab.user(1), ({ data = [] }) => new Set(data).size < data.length && doubled.push(data))
    }

    let lastItem = 0
    /** The server applies an early write as it is sent, and any other as it answers. */
    function write(index: number, isEarly: boolean) {
      const { cache, user, environment } = tabs[index]
      const item = ++lastItem
      const task = () =>
        new Promise<void>((resolve, reject) => {
          if (isEarly) server.push(item)
          const succeed = async () => void (isEarly || server.push(item), resolve())
          pending[index].push({ succeed, fail: isEarly ? succeed : async () => reject(new Error('Refused')) })
        })
      const patches = (patch: any) => patch(user(1), (list: number[]) => [...list, item])
      createRequest(task, { cache, environment, patches, onError() {} }).run()
    }

    for (const { kind, tab, wait } of script) {
      const { cache, user, reload, freeze, wake } = tabs[tab]
      if (frozen.has(tab)) {
        if (kind === 'wake') await wake().then(() => frozen.delete(tab))
      } else if (kind === 'write' || kind === 'earlyWrite') write(tab, kind === 'earlyWrite')
      else if (kind === 'invalidate') cache.invalidate()
      else if (kind === 'reload') reload()
      else if (kind === 'remove') cache.remove(user)
      else if (kind === 'answer') await pending[tab].shift()?.succeed()
      else if (kind === 'fail') await pending[tab].shift()?.fail()
      else if (kind === 'freeze') void (frozen.add(tab), freeze())
      await advance(wait)
    }

    for (const tab of frozen) await tabs[tab].wake()
    for (let round = 0; round < 12; round++) {
      for (const each of pending)
        while (each.length)
          await each
            .shift()
            .succeed()
            .then(() => advance(INSTANT))
      await advance(400)
    }
    const sorted = (list: number[]) => list?.toSorted((a, b) => a - b)
    expect(doubled).toEqual([])
    expect(tabs.map((tab) => [sorted(tab.data()), tab.state().isFetching])).toEqual(
      Array(3).fill([sorted(server), false]),
    )
  })
  await fc.assert(play, isLongRun ? { numRuns: 5000 } : { numRuns: 100, seed: 1 })
}, 3_600_000)
