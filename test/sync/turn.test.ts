import { expect, test, vi } from 'vitest'
import { createTurn } from '../../src/sync/turn'
import { FakeBrowser } from './outbox/FakeBrowser'

function setUp() {
  const browser = new FakeBrowser()
  function open(prepare?: () => void) {
    const tab = browser.open()
    prepare?.()
    const changes: boolean[] = []
    const turn = createTurn('job', tab.environment, (isHeld) => changes.push(isHeld))
    turn.request()
    return { tab, turn, changes }
  }
  return { browser, open, ...browser.environment }
}

test('a live tab keeps the turn, until it lets go', async () => {
  const { open, advance } = setUp()
  const [a, b] = [open(), open()]
  await advance(60_000)
  expect([a.changes, b.changes]).toEqual([[true], []])
  a.turn.release()
  await advance()
  expect([a.changes, b.changes]).toEqual([[true, false], [true]])
})

test('a silent tab loses it after 5 s, to exactly one of the others, and can tell before it is told', async () => {
  const { open, advance } = setUp()
  const [a, ...others] = [open(), open(), open(), open()]
  await advance()
  expect(await a.turn.isHeld()).toBe(true)
  a.tab.freeze()
  await advance(4999)
  expect(others.flatMap(({ changes }) => changes)).toEqual([])
  await advance(60_000)
  expect(others.flatMap(({ changes }) => changes)).toEqual([true])

  const woken = a.tab.wake()
  expect(await a.turn.isHeld()).toBe(false)
  await woken
  expect(a.changes).toEqual([true, false])
})

test('a tab that freezes while it is told that the turn is its own does not believe that when it wakes', async () => {
  const { open, advance } = setUp()
  const [a] = [open(), open()]
  await advance()
  const locks = a.tab.locks as LockManager
  const { query } = locks
  vi.spyOn(locks, 'query').mockImplementationOnce(() => (a.tab.freeze(), query()))
  const isHeld = a.turn.isHeld()
  await advance(5100)
  await a.tab.wake()
  expect(await isHeld).toBe(false)
})

test('a request that fails because the page was paused is made again, and the tab does not work alone', async () => {
  const { open, advance } = setUp()
  const failOnce = () =>
    vi
      .spyOn(navigator.locks, 'request')
      .mockRejectedValueOnce(new Error('The provided callback is no longer runnable.'))
  const [a, b] = [open(), open(failOnce)]
  await advance(60_000)
  expect(b.changes).toEqual([])
  a.turn.release()
  await advance()
  failOnce()
  expect([b.changes, await b.turn.isHeld()]).toEqual([[true], true])
})

test('a frozen tab that still gets messages loses it too', async () => {
  const { open, advance } = setUp()
  const [a, b] = [open(), open()]
  await advance()
  a.tab.hearsWhileFrozen = true
  a.tab.freeze()
  await advance(5100)
  expect(b.changes).toEqual([true])
})

test('a tab that was frozen while it waited does not take the turn when it wakes', async () => {
  const { open, advance } = setUp()
  const [a, b] = [open(), open()]
  await advance(2500)
  b.tab.freeze()
  await advance(60_000)
  await b.tab.wake()
  await advance(60_000)
  expect([a.changes, b.changes]).toEqual([[true], []])
})

test('a frozen tab that is next in line holds up the others for only 5 s', async () => {
  const { open, advance } = setUp()
  const [a, b, c] = [open(), open(), open()]
  await advance()
  b.tab.freeze()
  a.tab.close()
  await advance(5100)
  expect(c.changes).toEqual([true])
})

test('at rest it holds no lock, channel or timer', async () => {
  const { browser, open, advance, pendingTimers } = setUp()
  const tabs = [open(), open()]
  await advance(1500)
  for (const { turn } of tabs) turn.release()
  await advance()
  expect([browser.claims.length, browser.channels.size, pendingTimers()]).toEqual([0, 0, 0])
})

const refused = { request: () => Promise.reject(new DOMException('Denied.', 'SecurityError')) }

test.each([
  ['no BroadcastChannel', () => vi.stubGlobal('BroadcastChannel', undefined)],
  ['no Web Locks', () => vi.stubGlobal('navigator', {})],
  ['locks that are refused', () => vi.stubGlobal('navigator', { locks: refused })],
])('with %s, each tab works alone', async (_, prepare) => {
  const { open, advance } = setUp()
  const tabs = [open(prepare), open(prepare)]
  await advance()
  for (const { turn, changes } of tabs) expect([changes, await turn.isHeld()]).toEqual([[true], true])
})
