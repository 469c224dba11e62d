import { describe, expect, test, vi } from 'vitest'
import type { AnyStateNode } from 'xstate'
import { extendMachine, requestMachine } from 'xstate-async-hooks/core'
import { boom, loadedRead, read, write } from '../request/harness'

const provide = (guards: object) => requestMachine.provide({ guards })

describe('a provided guard', () => {
  test.each<[string, object, boolean, string]>([
    ['mustPausePoll', { mustPausePoll: () => true }, true, 'paused'],
    ['mustPausePoll', { mustPausePoll: () => false }, false, 'scheduled'],
    ['mayResumePoll', { mayResumePoll: () => true }, false, 'scheduled'],
    ['isPollOff', { isPollOff: () => true }, false, 'none'],
  ])('%s is obeyed, and the chart does not spin', async (_, guards, isVisible, phase) => {
    const { environment, state } = await loadedRead({ poll: 1000, machine: provide(guards) })
    environment.setVisible(isVisible)
    expect(state().phase).toBe(phase)
  })

  test('mustWaitForOnline alone holds a run back', () => {
    const { calls, state } = read({ machine: provide({ mustWaitForOnline: () => true }) })
    expect([state().phase, calls.length]).toEqual(['paused', 0])
  })

  test('needsTimeout sets one timer, with no option', async () => {
    const machine = requestMachine.provide({ guards: { needsTimeout: () => true }, delays: { timeout: 50 } })
    const { advance, state } = read({ machine })
    await advance(50)
    expect(state().error?.name).toBe('TimeoutError')
  })

  test('reloadsOnFocus gets its event, with no option', async () => {
    const { environment, calls } = await loadedRead({ machine: provide({ reloadsOnFocus: () => true }) })
    environment.focus()
    expect(calls).toHaveLength(2)
  })

  test('canRetry waits for the network, with no option', async () => {
    const { environment, calls, advance, state } = read({ machine: provide({ canRetry: () => true }) })
    environment.setOnline(false)
    await calls[0].reject(boom)
    await advance(60_000)
    expect([state().phase, calls.length]).toEqual(['paused', 1])
  })

  test('cancelsOnUnmount also refuses a later call', () => {
    const { request, calls } = write({ machine: provide({ cancelsOnUnmount: () => true }) })
    request.actor.send({ type: 'detach' })
    request.run()
    expect(calls).toHaveLength(0)
  })

  test("of an extension's resting state is obeyed", async () => {
    const noticed = extendMachine(requestMachine, {
      reroute: { end: { guard: 'isWorthNotice', target: 'saved' } },
      states: { saved: { status: 'success', phase: 'none', after: { 100: '$proceed' } } },
      guards: { isWorthNotice: () => true },
    })
    const { request } = await loadedRead({ machine: noticed.provide({ guards: { isWorthNotice: () => false } }) })
    expect(request.matches('saved')).toBe(false)
  })

  test('of the former shortcuts is accepted, and never asked', () => {
    const isPlainCall = vi.fn(() => true)
    const { request, calls } = write({ machine: provide({ isPlainCall }) })
    request.run()
    expect([calls.length, isPlainCall.mock.calls.length]).toEqual([1, 0])
  })
})

test('a name that the chart has gained since its first release begins with "~", and so clashes with none', () => {
  const keysOf = (node: AnyStateNode): string[] =>
    Object.values(node.states).flatMap((child) => [child.key, ...keysOf(child)])
  const { guards, actions, delays } = requestMachine.implementations
  const count = (names: string[]) => names.filter((name) => !/^(~|xstate\.)/.test(name)).length
  const counts = [keysOf(requestMachine.root), requestMachine.events, ...[guards, actions, delays].map(Object.keys)]
  expect(counts.map(count)).toEqual([19, 33, 43, 60, 4])
})
