import { stringify } from 'devalue'
import { describe, expect, test, vi } from 'vitest'
import { createCache, createPagedResource, createRequest, createResource } from 'xstate-async-hooks/core'
import { dehydrate, hydrate } from 'xstate-async-hooks/core'
import { syncTabs } from 'xstate-async-hooks/sync'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { loadFurther } from '../../../src/runtime/PagesView'
import { muteErrors } from '../../cache/setUpCache'
import { countsOf, createBrowser, dataOf, type Tab } from './createBrowser'

/** Starts a write that adds `suffix` to `user(1)`, and returns its call. */
function append({ cache, user, environment }: Tab, suffix: string) {
  const task = createTestTask()
  const patches = (patch: any) => patch(user(1), (data: string) => data + suffix)
  createRequest(task, { cache, environment, patches, onError() {} }).run()
  return task.calls[0]
}

describe('data', () => {
  test('that is set reaches all tabs in one message, with its types', async () => {
    const { openTab, settle, messages } = createBrowser()
    const tabs = [openTab(), openTab(), openTab()]
    await settle()
    messages.length = 0
    const data = { seen: new Map([[1n, new Date(0)]]), bytes: new Uint8Array([1]), text: '</script>', no: undefined }
    tabs[1].cache.set(tabs[1].user(1), data)
    await settle()
    expect([dataOf(tabs), messages.length]).toEqual([[data, data, data], 1])
  })

  test.each([true, false])('is not echoed, with shareStructure: %s', async (shareStructure) => {
    const { openLoaded, advance, messages } = createBrowser({ shareStructure })
    const [a, b] = await openLoaded(3)
    a.cache.set(a.user(1), { same: [1], other: 1 })
    await advance(1000)
    messages.length = 0
    b.cache.set(b.user(1), { same: [1], other: 2 })
    await advance(10_000)
    expect([a.data(), messages.length]).toEqual([{ same: [1], other: 2 }, 1])
  })

  test('stays in its tab unless both tabs include it under one name', async () => {
    const { openTab, settle, messages } = createBrowser()
    const secret = createResource('secret', () => 'loaded')
    const [a, b, stranger] = [openTab(), openTab({ include: [secret] }), openTab({ name: 'other' })]
    a.cache.set(secret(), 'of a')
    a.cache.invalidate(secret)
    a.cache.set(a.user(1), 'Fern')
    await settle()
    expect(messages.join()).not.toContain('secret')
    b.cache.set(secret(), 'of b')
    b.cache.remove(secret)
    await settle()
    expect([a.cache.read(secret()).data, b.data(), stranger.data()]).toEqual(['of a', 'Fern', undefined])
  })

  test('that was there before syncTabs, or is hydrated, is shared by its date', async () => {
    const { openTab, settle, clock } = createBrowser({ staleTime: Infinity })
    const [a, b] = [openTab(), openTab()]
    const textOf = (data: string) => {
      const server = createCache({ environment: clock })
      server.set(a.user(1), data)
      return dehydrate(server)
    }
    const old = textOf('old')
    await settle()
    a.stop()
    hydrate(a.cache, textOf('new'))
    const { stop } = syncTabs(a.cache, { name: 'tabs', include: [a.user] })
    hydrate(b.cache, old)
    await settle()
    expect(dataOf([a, b])).toEqual(['new', 'new'])
    hydrate(b.cache, textOf('newest'))
    await settle()
    expect(dataOf([a, b])).toEqual(['newest', 'newest'])
    stop()
  })

  test('keeps its order within a millisecond, and on a clock that is set back', async () => {
    const { openLoaded, settle } = createBrowser()
    const [a, b] = await openLoaded(2)
    for (const data of ['x', 'y', 'z']) a.cache.set(a.user(1), data)
    await settle()
    expect(b.data()).toBe('z')
    a.skew.ms = b.skew.ms = -3_600_000
    b.cache.set(b.user(1), 'later')
    await settle()
    expect([dataOf([a, b]), countsOf([a, b])]).toEqual([
      ['later', 'later'],
      [1, 0],
    ])
  })

  test('that two tabs set at the same moment is settled by the server', async () => {
    const { openLoaded, settle } = createBrowser()
    const tabs = await openLoaded(2)
    tabs.forEach(({ cache, user }, index) => cache.set(user(1), `of ${index}`))
    await settle()
    await tabs.flatMap((tab) => tab.calls.slice(tab === tabs[0] ? 1 : 0))[0].resolve('server')
    await settle()
    expect(dataOf(tabs)).toEqual(['server', 'server'])
  })

  test.each(['after', 'before'])('is as old as its request, whose result comes %s news of a change', async (order) => {
    const { openLoaded, settle } = createBrowser()
    const [a, b, c] = await openLoaded(3)
    a.reload()
    await settle()
    b.cache.set(b.user(1), 'set')
    if (order === 'after') await settle()
    await a.calls[1].resolve('loaded')
    await settle()
    expect(dataOf([a, b, c])).toEqual(['set', 'set', 'set'])
  })

  test('is not shared for a key that holds a live thing', async () => {
    const { openTab, settle, messages } = createBrowser()
    const [a] = [openTab(), openTab()]
    await settle()
    messages.length = 0
    const key = a.user(new AbortController().signal)
    a.cache.watch(key)
    await a.calls[0].resolve('own')
    a.cache.invalidate(key)
    await settle()
    expect(messages).toEqual([])
  })
})

describe('a write', () => {
  test('reaches the other tabs once it is confirmed, and not if it fails', async () => {
    const { openLoaded, settle } = createBrowser()
    const tabs = await openLoaded(2)
    const [saved, failed] = [append(tabs[1], '+a'), append(tabs[1], '+b')]
    await settle()
    expect(dataOf(tabs)).toEqual(['first', 'first+a+b'])
    await saved.resolve(null)
    await settle()
    expect(dataOf(tabs)).toEqual(['first+a', 'first+a+b'])
    await failed.reject(new Error('no'))
    await settle()
    expect([...dataOf(tabs), ...countsOf(tabs)]).toEqual(['first+a', 'first+a', 1, 0])
  })

  test('is not doubled by data that contains it already', async () => {
    const { openLoaded, settle } = createBrowser()
    const [a, b] = await openLoaded(2)
    const write = append(b, '+b')
    a.reload()
    await settle()
    await a.calls[1].resolve('first+b')
    await settle()
    expect(b.data()).toBe('first+b')
    await write.resolve(null)
    await settle()
    expect([...dataOf([a, b]), ...countsOf([a, b])]).toEqual(['first+b', 'first+b', 2, 0])
  })

  test('that fails gives way to the data that came meanwhile', async () => {
    const { openLoaded, settle } = createBrowser()
    const [a, b] = await openLoaded(2)
    const write = append(b, '+b')
    a.cache.set(a.user(1), 'second')
    await settle()
    await write.reject(new Error('no'))
    expect([b.data(), b.calls.length]).toEqual(['second', 0])
  })

  test('is not wiped by a request of another tab that began before it was confirmed', async () => {
    const { openLoaded, settle } = createBrowser()
    const [a, b] = await openLoaded(2)
    a.reload()
    await settle()
    await append(b, '+b').resolve(null)
    await settle()
    await a.calls[1].resolve('second')
    await settle()
    expect(dataOf([a, b])).toEqual(['first+b', 'first+b'])
    await a.calls[2].resolve('second+b')
    await settle()
    expect(dataOf([a, b])).toEqual(['second+b', 'second+b'])
  })

  test('in each of two tabs at once leads to one load, and neither is lost', async () => {
    const { openLoaded, advance } = createBrowser()
    const [a, b] = await openLoaded(2)
    for (const write of [append(a, '+a'), append(b, '+b')]) await write.resolve(null)
    await advance(1000)
    expect(dataOf([a, b])).toEqual(['first+a', 'first+b'])
    const loads = [...a.calls.slice(1), ...b.calls]
    expect(loads).toHaveLength(1)
    await loads[0].resolve('first+a+b')
    await advance(10)
    expect(dataOf([a, b])).toEqual(['first+a+b', 'first+a+b'])
  })

  test('that crosses a removal brings no data back, and is not missed by the load that follows', async () => {
    const { openLoaded, settle, advance } = createBrowser()
    const [a, b] = await openLoaded(2)
    const write = append(b, '+b')
    b.freeze()
    a.cache.remove(a.user)
    await settle()
    await write.resolve(null)
    await advance(5)
    expect([a.data(), a.calls.map(({ signal }) => signal.aborted)]).toEqual([undefined, [false, true, false]])
  })

  test('that a frozen tab confirms on old data replaces no newer data', async () => {
    const { openLoaded, settle } = createBrowser()
    const [a, b] = await openLoaded(2)
    const write = append(b, '+b')
    b.freeze()
    a.cache.set(a.user(1), 'second+b')
    await settle()
    await write.resolve(null)
    await settle()
    expect(a.data()).toBe('second+b')
  })
})

describe('an invalidation', () => {
  async function withUsers() {
    const browser = createBrowser({ staleTime: Infinity })
    const [a, b] = [browser.openTab(), browser.openTab()]
    for (const id of [1, 2]) a.cache.set(a.user(id), `user ${id}`)
    await browser.settle()
    return { ...browser, a, b }
  }

  test.each([
    ['a key', (tab: Tab) => tab.user(1), [true, false]],
    ['a selection', (tab: Tab) => tab.user.where((id) => id === 2), [false, true]],
    ['a resource', (tab: Tab) => tab.user, [true, true]],
    ['all', () => undefined, [true, true]],
  ])('of %s reaches the other tab, in one message', async (_, targetIn, stale) => {
    const { a, b, settle, messages } = await withUsers()
    messages.length = 0
    a.cache.invalidate(targetIn(a))
    await settle()
    expect([[1, 2].map((id) => b.state(id).isStale), messages.length]).toEqual([stale, 1])
  })

  test('is not answered by a request that began before it', async () => {
    const { openLoaded, settle, advance } = createBrowser({ staleTime: Infinity })
    const [a, b] = await openLoaded(2)
    a.reload()
    await settle()
    b.cache.invalidate()
    await a.calls[1].resolve('before')
    await advance(5)
    expect(b.state()).toMatchObject({ isStale: true, isFetching: true })
  })

  test.each(['invalidate', 'remove'] as const)('or removal spares newer data in a tab that wakes: %s', async (type) => {
    const { a, b, settle } = await withUsers()
    b.freeze()
    a.cache[type](a.user)
    await settle()
    b.cache.set(b.user(1), 'newer')
    await b.wake()
    expect(b.state(1)).toMatchObject({ data: 'newer', isStale: false })
    expect(b.state(2)?.isStale).toBe(type === 'invalidate' || undefined)
  })
})

describe.each([
  ['remove', (tab: Tab) => tab.cache.remove(tab.user(1))],
  ['clear', (tab: Tab) => tab.cache.clear()],
  ['reset', (tab: Tab) => tab.cache.reset()],
])('%s', (_, drop) => {
  test('takes included data from every tab, and one request loads it again', async () => {
    const { openLoaded, advance } = createBrowser()
    const own = createResource('own', () => 'loaded')
    const tabs = await openLoaded(3)
    tabs[2].cache.set(own(), 'kept')
    drop(tabs[1])
    await advance(1000)
    expect([dataOf(tabs), tabs[2].cache.read(own()).data]).toEqual([[undefined, undefined, undefined], 'kept'])
    expect(countsOf(tabs)).toEqual([1, 1, 0])
    await tabs[1].calls[0].resolve('second')
    await advance(10)
    expect(dataOf(tabs)).toEqual(['second', 'second', 'second'])
  })

  test('is not undone by data that was on its way', async () => {
    const { openLoaded, settle } = createBrowser()
    const tabs = await openLoaded(3)
    tabs[0].reload()
    await settle()
    drop(tabs[1])
    await tabs[0].calls[1].resolve('of the last user')
    await settle()
    expect(dataOf(tabs)).toEqual([undefined, undefined, undefined])
  })
})

describe('data that cannot travel', () => {
  class Account {}

  test('is reported once, and each tab loads its own, once', async () => {
    const errors = muteErrors()
    const { openTab, advance } = createBrowser()
    let loads = 0
    const account = createResource('account', async (_, _id: number) => (loads++, new Account()))
    const tabs = [1, 2, 3].map(() => openTab({ include: [account] }))
    for (const { cache } of tabs) for (const id of [1, 2]) cache.watch(account(id))
    await advance(30_000)
    for (const { cache } of tabs) expect(cache.read(account(2)).data).toBeInstanceOf(Account)
    expect([loads, errors.mock.calls.length]).toEqual([6, 3])
    expect(errors.mock.calls[0][0]).toContain('The data of "account" cannot be serialised')
  })

  test('makes the other tabs load again when it is set', async () => {
    muteErrors()
    const { openLoaded, settle } = createBrowser()
    const [a, b] = await openLoaded(2)
    a.cache.set(a.user(1), new Account())
    await settle()
    expect(countsOf([a, b])).toEqual([1, 1])
  })
})

describe('a paged resource', () => {
  function setUp() {
    const browser = createBrowser()
    const asked: string[] = []
    const task = createTestTask<any, any[]>()
    const list = createPagedResource('list', (context, page: string) => (asked.push(page), task(context, page)), {
      firstPage: 'a',
      nextPage: (last) => last.next,
      maxPages: 2,
      staleTime: Infinity,
    })
    const [a, b] = [browser.openTab({ include: [list] }), browser.openTab({ include: [list] })]
    const answer = async (text: string, next?: string) => {
      await browser.settle()
      await task.calls.at(-1).resolve({ text, next })
      await browser.settle()
    }
    const pagesIn = ({ cache }: Tab) => cache.read(list()).data.map(({ text }) => text)
    const loadMore = ({ cache }: Tab) => {
      const { handle } = (cache['~store'] as any).find(list())
      const getRules = () => list()['definition'].paging.rules
      loadFurther({ handle, getRules, send: (event) => handle.send(event) }, 'next')
    }
    for (const { cache } of [a, b]) cache.watch(list())
    return { ...browser, a, b, list, asked, answer, pagesIn, loadMore }
  }

  test('shares further pages with their cursors, so that any tab reloads from the right one', async () => {
    const { a, b, list, asked, answer, pagesIn, loadMore } = setUp()
    await answer('1', 'b')
    loadMore(a)
    await answer('2', 'c')
    loadMore(a)
    await answer('3', 'd')
    expect(pagesIn(b)).toEqual(['2', '3'])
    b.cache.invalidate(list)
    await answer('two', 'c')
    await answer('three', 'd')
    expect([pagesIn(a), asked]).toEqual([
      ['two', 'three'],
      ['a', 'b', 'c', 'b', 'c'],
    ])
  })

  test('does not lose a page to a reload that another tab had begun', async () => {
    const { a, b, list, answer, pagesIn, loadMore, settle } = setUp()
    await answer('1', 'b')
    ;(b.cache['~store'] as any).send(list(), { type: 'reload' })
    await settle()
    loadMore(a)
    await answer('2', 'c')
    await answer('one', 'b')
    await answer('two', 'c')
    expect([pagesIn(a), pagesIn(b)]).toEqual(Array(2).fill(['one', 'two']))
  })
})

describe('a message that is not ours', () => {
  const data = { type: 'data', name: 'user', hash: '', at: 2e12, upTo: 2e12, updatedAt: 2e12, data: 'foreign' }
  const wrapped = (message: unknown, time: unknown = 1) => stringify([time, message])

  test('is ignored, and costs nothing', async () => {
    const errors = muteErrors()
    const { openLoaded, postAsStranger, settle } = createBrowser()
    const [a, b] = await openLoaded(2)
    const whole = { ...data, hash: a.user(1)['hash'] }
    const damaged = [{ at: NaN }, { upTo: '1' }, { updatedAt: null }, { cursors: 1 }, { hash: 1 }, { type: 'new' }]
    const others = [null, 7, {}, { type: 'have' }, { type: 'remove', at: 2e12 }, { type: 'remove', name: 'user' }]
    for (const each of [undefined, null, 7, 'ping', '{', '[]', '{}', [], whole, wrapped(whole, 'now')])
      postAsStranger(each)
    for (const each of damaged) postAsStranger(wrapped({ ...whole, ...each }))
    for (const each of [...others, { type: 'remove', name: 'user', at: 2e12, except: 1 }]) postAsStranger(wrapped(each))
    await settle()
    expect([dataOf([a, b]), a.cache.entries().length, errors.mock.calls]).toEqual([['first', 'first'], 1, []])
    postAsStranger(wrapped(whole))
    await settle()
    expect(a.data()).toBe('foreign')
  })
})

describe('syncTabs', () => {
  const user = createResource('user', () => 'own')

  test.each(['BroadcastChannel', 'navigator'])('leaves each tab to work alone without %s', async (missing) => {
    const { openTab, messages } = createBrowser()
    openTab()
    vi.stubGlobal(missing, undefined)
    const cache = createCache({ environment: createTestEnvironment() })
    const { stop } = syncTabs(cache, { name: 'tabs', include: [user] })
    expect([await cache.fetch(user()), messages.length]).toEqual(['own', 1])
    stop()
  })

  test('shares nothing on a server', async () => {
    const { openTab, messages } = createBrowser()
    openTab()
    const cache = createCache()
    syncTabs(cache, { name: 'tabs', include: [user] })
    expect([await cache.fetch(user()), messages.length]).toEqual(['own', 1])
  })

  test('neither sends nor takes anything once it has stopped', async () => {
    const { openLoaded, settle } = createBrowser()
    const [a, b] = await openLoaded(2)
    a.stop()
    a.stop()
    a.cache.set(a.user(2), 'of a')
    b.cache.clear()
    await settle()
    expect([a.data(1), b.data(2)]).toEqual(['first', undefined])
  })

  test('says what is wrong with its arguments', () => {
    const { cache } = createBrowser().openTab()
    const call = (options: any, given: any = cache) => expect(() => syncTabs(given, options))
    call({ name: 'tabs', include: [] }, {}).toThrow(/"cache" must be made by createCache/)
    call(undefined).toThrow(/"name" must be a string/)
    call({ name: '', include: [] }).toThrow(/"name"/)
    for (const include of [undefined, user, [user()], ['user'], [() => {}]])
      call({ name: 'tabs', include }).toThrow(/"include" must be an array of resources/)
    call({ name: 'tabs', include: [user] }).toThrow(/already. Call stop\(\)/)
  })
})
