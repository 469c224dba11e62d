import { describe, expect, test, vi } from 'vitest'
import { createResource, extendMachine, requestMachine } from 'xstate-async-hooks/core'
import { syncTabs } from 'xstate-async-hooks/sync'
import { countsOf, createBrowser, dataOf, type Tab } from './createBrowser'

const total = (tabs: Tab[]) => countsOf(tabs).reduce((sum, count) => sum + count)

/** Answers each request within 10 ms, for this long. Returns when each was made, and by which tab. */
async function serve(browser: ReturnType<typeof createBrowser>, tabs: Tab[], ms: number) {
  const seen = countsOf(tabs)
  const requests: { tab: number; at: number }[] = []
  for (let at = 0; at < ms; at += 10) {
    await browser.advance(10)
    for (const [tab, { calls }] of tabs.entries()) {
      while (seen[tab] < calls.length) await calls[seen[tab]++].resolve(`answer ${requests.push({ tab, at })}`)
    }
  }
  return requests
}

describe('one request', () => {
  test('serves five tabs that watch a key, and ends the run of each', async () => {
    const { openTab, settle } = createBrowser()
    const tabs = Array.from({ length: 5 }, () => openTab())
    const onSuccess = vi.fn()
    tabs.forEach((tab) => tab.watch(1, { onSuccess }))
    const fetched = tabs[4].cache.fetch(tabs[4].user(1))
    await settle()
    expect(tabs.map((tab) => tab.state().status)).toEqual(Array(5).fill('pending'))
    await tabs[0].calls[0].resolve('Fern')
    await settle()
    expect([countsOf(tabs), await fetched]).toEqual([[1, 0, 0, 0, 0], 'Fern'])
    expect(onSuccess.mock.calls).toEqual(Array(5).fill(['Fern', [1]]))
    for (const tab of tabs)
      expect(tab.state()).toMatchObject({ data: 'Fern', isFetching: false, updatedAt: tabs[0].state().updatedAt })
  })

  test('is for one key: others load beside it', async () => {
    const { openTab, settle } = createBrowser()
    const tabs = [openTab(), openTab()]
    tabs.forEach((tab, id) => tab.watch(id))
    await settle()
    expect(countsOf(tabs)).toEqual([1, 1])
  })

  test('follows an invalidation in any tab', async () => {
    const browser = createBrowser()
    const tabs = await browser.openLoaded(3)
    tabs[2].cache.invalidate(tabs[2].user)
    expect(await serve(browser, tabs, 1000)).toHaveLength(1)
    expect(dataOf(tabs)).toEqual(Array(3).fill('answer 1'))
  })

  test('follows invalidations in all tabs at once', async () => {
    const browser = createBrowser()
    const tabs = await browser.openLoaded(3)
    for (const { cache } of tabs) cache.invalidate()
    await serve(browser, tabs, 1000)
    expect(tabs.flatMap((tab) => tab.calls.slice()).filter(({ signal }) => !signal.aborted)).toHaveLength(2)
    expect(new Set(dataOf(tabs)).size).toBe(1)
    expect(tabs.map((tab) => tab.state().isFetching)).toEqual([false, false, false])
  })

  test('does not answer a reload that was asked for after it began', async () => {
    const { openLoaded, settle, advance } = createBrowser()
    const [a, b] = await openLoaded(2)
    a.reload()
    await settle()
    b.reload()
    await a.calls[1].resolve('before')
    await advance(500)
    expect(b.state()).toMatchObject({ data: 'before', isFetching: true })
    await b.calls[0].resolve('after')
    await settle()
    expect(dataOf([a, b])).toEqual(['after', 'after'])
  })

  test('that fails leaves the next tab to try', async () => {
    const { openTab, settle, advance } = createBrowser()
    const [a, b] = [openTab(), openTab()]
    ;[a, b].forEach((tab) => tab.watch())
    await settle()
    await a.calls[0].reject(new Error('down'))
    await advance(500)
    expect([a.state().status, b.state().status]).toEqual(['error', 'pending'])
    await b.calls[0].resolve('up')
    await settle()
    expect(a.state()).toMatchObject({ status: 'success', data: 'up', error: undefined })
  })

  test('starts over at once when it is superseded', async () => {
    const { openLoaded, settle, advance } = createBrowser()
    const [a] = await openLoaded(2)
    a.reload()
    await settle()
    a.reload()
    await advance()
    expect(a.calls.map(({ signal }) => signal.aborted)).toEqual([false, true, false])
  })

  test('leaves no lock, and no timer, behind', async () => {
    const { openTab, advance, held, clock } = createBrowser({ gcTime: Infinity })
    const leave = [openTab(), openTab()].map((tab) => tab.watch())
    await advance(1000)
    expect(held.size).toBe(1)
    leave.forEach((each) => each())
    await advance(1000)
    expect([held.size, clock.pendingTimers()]).toEqual([0, 0])
  })

  test('that began before syncTabs is shared, and is as old as its start', async () => {
    const { openTab, settle } = createBrowser()
    const [a, b, c] = [openTab(), openTab(), openTab()]
    for (const tab of [a, b]) {
      tab.stop()
      tab.watch()
      await settle()
      syncTabs(tab.cache, { name: 'tabs', include: [tab.user] })
    }
    await b.calls[0].resolve('newer')
    await a.calls[0].resolve('older')
    await settle()
    expect([...dataOf([a, b, c]), ...countsOf([a, b, c])]).toEqual(['newer', 'newer', 'newer', 1, 1, 0])
  })

  test('sends its result once, however many tabs wait with old data', async () => {
    const { openLoaded, advance, messages } = createBrowser()
    const [a] = await openLoaded(5)
    a.cache.invalidate()
    await advance(2)
    messages.length = 0
    await a.calls[1].resolve('second')
    await advance(1000)
    expect(messages.filter((each) => each.includes('second'))).toHaveLength(1)
  })

  test('is made with the newest args when its turn comes', async () => {
    const { openTab, advance } = createBrowser({ key: (id) => id })
    const tab = openTab()
    tab.cache.watch(tab.user(1, 'old token'))
    await advance(10)
    tab.cache.watch(tab.user(1, 'new token'))
    await advance(200)
    expect(tab.calls.map(({ args }) => args)).toEqual([[1, 'new token']])
  })
})

describe('the turn', () => {
  async function loading(count: number, options = {}) {
    const browser = createBrowser(options)
    const tabs = Array.from({ length: count }, () => browser.openTab())
    tabs.forEach((tab) => tab.watch())
    await browser.settle()
    return { ...browser, tabs }
  }

  test('stays with a live tab, however slow its request', async () => {
    const { tabs, advance } = await loading(3)
    await advance(60_000)
    expect(countsOf(tabs)).toEqual([1, 0, 0])
  })

  test.each(['close', 'stop'] as const)('goes to one other tab after a %s', async (end) => {
    const { tabs, advance } = await loading(4)
    tabs[0][end]()
    await advance(300)
    expect(total(tabs.slice(1))).toBe(1)
  })

  test('goes to one other tab after 5 s of silence, and the late result replaces nothing', async () => {
    const { tabs, advance, settle } = await loading(5)
    tabs[0].freeze()
    await advance(4900)
    expect(total(tabs)).toBe(1)
    await advance(700)
    expect(total(tabs)).toBe(2)
    await advance(20_000)
    expect(total(tabs)).toBe(2)
    await tabs.findLast((tab) => tab.calls.length).calls[0].resolve('new')
    await settle()
    // The worst order: its own answer comes before it reads its messages.
    await tabs[0].calls[0].resolve('old')
    await settle()
    expect(dataOf(tabs.slice(1))).toEqual(Array(4).fill('new'))
    await tabs[0].wake()
    await settle()
    expect([dataOf(tabs), total(tabs)]).toEqual([Array(5).fill('new'), 2])
  })

  test('is taken from a frozen tab even if each attempt times out sooner', async () => {
    const { tabs, advance } = await loading(2, { timeout: 1000, retry: { limit: 20, delay: 100 } })
    tabs[0].freeze()
    await advance(7000)
    expect(tabs[1].calls.length).toBeGreaterThan(0)
  })

  test('is not given to a tab that froze while it waited', async () => {
    const { tabs, advance } = await loading(3)
    tabs[1].freeze()
    tabs[0].close()
    await advance(300)
    expect(countsOf(tabs)).toEqual([1, 0, 1])
  })

  test('is not waited for by a tab that has stopped', async () => {
    const { tabs, advance } = await loading(2)
    tabs[1].stop()
    await advance()
    await tabs[1].calls[0].resolve('own')
    await advance(1000)
    expect(dataOf(tabs)).toEqual([undefined, 'own'])
  })

  test('is every tab’s if the browser denies it locks', async () => {
    const { openTab, settle } = createBrowser()
    const locks = { request: () => Promise.reject(new DOMException('Denied', 'SecurityError')) }
    const tabs = [openTab({ locks }), openTab({ locks })]
    tabs.forEach((tab) => tab.watch())
    await settle()
    expect(countsOf(tabs)).toEqual([1, 1])
  })
})

describe('one poll', () => {
  test('serves five tabs, also after the one that polls has closed', async () => {
    const browser = createBrowser({ poll: 1000 })
    const tabs = await browser.openLoaded(5)
    const before = await serve(browser, tabs, 5200)
    expect(before).toHaveLength(5)
    expect(dataOf(tabs)).toEqual(Array(5).fill('answer 5'))
    const [poller] = tabs.splice(before[4].tab, 1)
    poller.close()
    expect(await serve(browser, tabs, 5000)).toHaveLength(5)
  })

  test('goes on with no gap if the tab that polls freezes between two', async () => {
    const browser = createBrowser({ poll: 1000 })
    const [poller, ...rest] = await browser.openLoaded(3)
    poller.freeze()
    expect(await serve(browser, rest, 3200)).toHaveLength(3)
  })

  test('is not made again by a tab that reads the result before its own late timer fires', async () => {
    const browser = createBrowser({ poll: 1000 })
    const [a, b] = await browser.openLoaded(2)
    b.freeze()
    a.reload()
    await serve(browser, [a], 100)
    a.close()
    await browser.advance(1000)
    await b.wake()
    await browser.advance(500)
    expect([b.data(), b.calls.length]).toEqual(['answer 1', 0])
  })

  test('serves tabs that opened at different times, at the shortest interval', async () => {
    const browser = createBrowser({ staleTime: Infinity })
    const tabs = await browser.openLoaded(1)
    for (const poll of [3000, 1000, 1000]) {
      tabs[tabs.push(browser.openTab()) - 1].watch(1, { poll })
      await browser.advance(230)
    }
    const requests = await serve(browser, tabs, 6000)
    const gaps = requests.slice(1).map(({ at }, index) => at - requests[index].at)
    expect(gaps).toEqual(Array(5).fill(1010))
  })

  test.each([false, true])('is left to a visible tab, with pollWhenHidden: %s', async (pollWhenHidden) => {
    const browser = createBrowser({ poll: 1000, pollWhenHidden })
    const tabs = await browser.openLoaded(3)
    tabs[0].setVisible(false)
    tabs[1].setVisible(false)
    expect((await serve(browser, tabs, 3200)).map(({ tab }) => tab)).toEqual([2, 2, 2])
    expect(dataOf(tabs)).toEqual(Array(3).fill('answer 3'))
    tabs[2].setVisible(false)
    expect(await serve(browser, tabs, 3400)).toHaveLength(pollWhenHidden ? 3 : 0)
  })

  test('is not made again by a tab that is shown', async () => {
    const browser = createBrowser({ poll: 1000, reloadOnFocus: false })
    const tabs = await browser.openLoaded(2)
    tabs[1].setVisible(false)
    await serve(browser, tabs, 3200)
    tabs[1].setVisible(true)
    expect(await serve(browser, tabs, 500)).toEqual([])
  })
})

describe('a new tab', () => {
  test('takes fresh data from the others with no request, as old as it is', async () => {
    const { openLoaded, openTab, advance } = createBrowser({ staleTime: 60_000 })
    const [old] = await openLoaded(3)
    await advance(30_000)
    const tab = openTab()
    const fetched = tab.cache.fetch(tab.user(1))
    await advance(5)
    expect(await fetched).toBe('first')
    await advance(1000)
    expect([tab.calls.length, tab.state().updatedAt]).toEqual([0, old.state().updatedAt])
  })

  test('shows stale data at once, and loads it again for all', async () => {
    const { openLoaded, openTab, advance, settle } = createBrowser()
    const [old] = await openLoaded(2)
    const tab = openTab()
    tab.watch()
    await advance(5)
    expect(tab.state()).toMatchObject({ status: 'success', data: 'first', isFetching: true })
    await settle()
    await tab.calls[0].resolve('second')
    await settle()
    expect([old.data(), tab.calls.length]).toEqual(['second', 1])
  })

  test('waits 100 ms at first, and later only for keys that the others had', async () => {
    const { openLoaded, openTab, advance } = createBrowser({ staleTime: Infinity })
    await openLoaded(1)
    const tab = openTab()
    tab.watch(2)
    await advance(99)
    expect(tab.calls).toHaveLength(0)
    await advance(5)
    tab.watch(3)
    tab.watch(1)
    await advance(5)
    expect([tab.calls.map(({ args }) => args), tab.data(1)]).toEqual([[[2], [3]], 'first'])
  })
})

describe('each tab calls the task itself', () => {
  test('for a stream, which may never end', async () => {
    const { openTab, advance } = createBrowser()
    let opened = 0
    const feed = createResource('feed', async function* () {
      yield `stream ${++opened}`
      await new Promise(() => {})
    })
    const tabs = [openTab({ include: [feed] }), openTab({ include: [feed] })]
    tabs.forEach(({ cache }) => cache.watch(feed()))
    await advance(1000)
    expect(tabs.map(({ cache }) => cache.read(feed()))).toMatchObject([
      { data: 'stream 1', phase: 'streaming' },
      { data: 'stream 2', phase: 'streaming' },
    ])
  })

  test('if an extension makes the data of its result', async () => {
    const machine = extendMachine(requestMachine, {
      reroute: { success: { target: '$succeed', data: ({ result }: any) => result.body } },
    })
    const { openTab, settle } = createBrowser({ machine } as any)
    const tabs = [openTab(), openTab()]
    for (const tab of tabs) {
      tab.watch()
      await settle()
    }
    await tabs[0].calls[0].resolve({ body: 'one' })
    await settle()
    expect(dataOf(tabs)).toEqual(['one', 'one'])
    await tabs[1].calls[0].resolve({ body: 'two' })
    await settle()
    expect(dataOf(tabs)).toEqual(['two', 'two'])
  })
})

test('a task that throws at once fails its run', async () => {
  const { openTab, settle } = createBrowser()
  const error = new Error('broken')
  const broken = createResource('broken', () => {
    throw error
  })
  const { cache } = openTab({ include: [broken] })
  cache.watch(broken())
  await settle()
  expect(cache.read(broken()).error).toBe(error)
})
