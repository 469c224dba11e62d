import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest'

/** The host keeps what it has heard, so each test takes a new one. */
async function hostWith(globals: object) {
  for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value)
  const { isServer } = await import('../../src/environment/host')
  const { resolveEnvironment } = await import('../../src/environment/resolveEnvironment')
  return { isServer, resolveEnvironment, environment: resolveEnvironment() }
}

async function openPage(onLine: boolean) {
  const page = { window: new EventTarget(), document: new EventTarget(), navigator: { onLine } }
  const host = await hostWith(page)
  const heard: string[] = []
  const unsubscribe = host.environment.subscribe((event) => heard.push(event))
  const fire = (type: string, target = 'window') => page[target].dispatchEvent(new Event(type))
  return { ...page, ...host, heard, unsubscribe, fire }
}

beforeEach(() => void vi.resetModules())
afterEach(() => void vi.unstubAllGlobals())

describe.each([
  ['pageshow', 'window', []],
  ['focus', 'window', ['focus']],
  ['resume', 'document', []],
  ['visibilitychange', 'document', ['visible']],
])('%s', (type, target, own) => {
  it('makes up for a missed online event, once', async () => {
    const { navigator, environment, heard, fire } = await openPage(true)
    navigator.onLine = false
    fire('offline')
    fire(type, target)
    expect([environment.isOnline(), heard.splice(0)]).toEqual([false, ['offline', ...own]])
    navigator.onLine = true
    fire(type, target)
    fire(type, target)
    expect([environment.isOnline(), heard]).toEqual([true, ['online', ...own, ...own]])
  })

  it('does so in a page that was opened offline', async () => {
    const { navigator, heard, fire } = await openPage(false)
    navigator.onLine = true
    fire(type, target)
    expect(heard).toEqual(['online', ...own])
  })

  it('does not end an outage that navigator.onLine never knew of', async () => {
    const { environment, fire } = await openPage(true)
    fire('offline')
    fire(type, target)
    expect(environment.isOnline()).toBe(false)
  })
})

it('a missed online event blocks no new request, whose arrival wakes the others', async () => {
  const { navigator, environment, heard, fire } = await openPage(true)
  navigator.onLine = false
  fire('offline')
  navigator.onLine = true
  expect(environment.isOnline()).toBe(true)
  const listener = vi.fn()
  environment.subscribe(listener)
  expect([heard, listener.mock.calls]).toEqual([['offline', 'online'], []])
})

it('a page that was opened offline only seems so, and hears of the network when it comes', async () => {
  const { navigator, environment, resolveEnvironment, heard, fire } = await openPage(false)
  expect([environment.isOnline(), environment.seemsOffline()]).toEqual([true, true])
  expect(resolveEnvironment({ random: () => 0 }).seemsOffline()).toBe(true)
  expect(resolveEnvironment({ isOnline: () => true }).seemsOffline()).toBe(false)
  navigator.onLine = true
  fire('online')
  expect([environment.seemsOffline(), heard]).toEqual([false, ['online']])
})

it('removes every listener that it added', async () => {
  const { window, document, unsubscribe } = await openPage(true)
  const removals = [window, document].map((target) => vi.spyOn(target, 'removeEventListener'))
  unsubscribe()
  expect(removals.map(({ mock }) => mock.calls.map(([type]) => type))).toEqual([
    ['online', 'offline', 'focus', 'pageshow'],
    ['visibilitychange', 'resume'],
  ])
})

it.each([
  ['Node', {}, true],
  ['Deno 1', { window: {}, Deno: {} }, true],
  ["Deno's worker", { Deno: {}, importScripts() {}, navigator: {} }, true],
  ['an edge runtime', { WorkerGlobalScope: class {}, importScripts() {}, navigator: {} }, true],
  ['a page', { window: {}, document: {} }, false],
  ['React Native', { window: {}, navigator: { product: 'ReactNative' } }, false],
  ["a browser's worker", { importScripts() {}, navigator: { onLine: false } }, false],
])('isServer in %s', async (_, globals, expected) => {
  expect((await hostWith(globals)).isServer()).toBe(expected)
})
