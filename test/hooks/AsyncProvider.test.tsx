import { memo } from 'react'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, useAsync, useAsyncCallback, useAsyncEffect } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { muteErrors } from '../adapters/muteErrors'
import { describeInBothModes } from '../support/modes'
import { hasActivity, mountHook, settle } from './harness'

describeInBothModes('AsyncProvider', (mode) => {
  /** Mounts a hook below one provider for each of `providers`, the outermost first. */
  function mountBelow(providers: object[], useHook) {
    const environment = createTestEnvironment()
    const task = createTestTask()
    const wrapper = ({ children }) =>
      [{ environment }, ...providers].reduceRight(
        (tree, props) => <AsyncProvider {...props}>{tree}</AsyncProvider>,
        children,
      )
    return { environment, calls: task.calls, ...mode.renderHook(() => useHook(task), { wrapper }) }
  }
  async function countAttempts({ calls, environment }) {
    for (const call of calls) {
      await call.reject('down')
      await environment.advance(30_000)
    }
    return calls.length
  }

  test('a default for reads reaches reads and effects, and never a write', async () => {
    const providers = [{ defaults: { reads: { retry: 2, onError: () => {} } } }]
    expect(await countAttempts(mountBelow(providers, (task) => useAsync(task, [])))).toBe(3)
    expect(await countAttempts(mountBelow(providers, (task) => useAsyncEffect(task, [])))).toBe(3)
    const write = mountBelow(providers, useAsyncCallback)
    write.result.current.run()
    expect(await countAttempts(write)).toBe(1)
  })

  test('a default for writes reaches only writes, and cannot make one poll', async () => {
    const providers = [{ defaults: { writes: { retry: 1, poll: 100 } } }]
    expect(await countAttempts(mountBelow(providers, (task) => useAsync(task, [])))).toBe(1)
    const write = mountBelow(providers, useAsyncCallback)
    write.result.current.run()
    await write.calls[0].reject('down')
    await write.environment.advance(1000)
    await write.calls[1].resolve('saved')
    expect(write.environment.pendingTimers()).toBe(0)
  })

  test.each([
    [0, 1],
    [undefined, 3],
  ])("a hook's retry of %s makes %i attempts under a default of 2", async (retry, attempts) => {
    const read = mountBelow([{ defaults: { reads: { retry: 2 } } }], (task) => useAsync(task, [], { retry }))
    expect(await countAttempts(read)).toBe(attempts)
  })

  test('a nested provider inherits each default that it does not set', async () => {
    const onError = vi.fn()
    const providers = [{ defaults: { reads: { retry: 5, onError } } }, {}, { defaults: { reads: { retry: 1 } } }]
    expect(await countAttempts(mountBelow(providers, (task) => useAsync(task, [])))).toBe(2)
    expect(onError).toHaveBeenCalledOnce()
  })

  test('the nearest environment wins', async () => {
    const environment = createTestEnvironment({ now: 5000 })
    const read = mountBelow([{ environment }], (task) => useAsync(task, []))
    expect(read.result.current.startedAt).toBe(5000)
  })

  test("a hook's throttle takes the place of a default debounce", () => {
    const providers = [{ defaults: { writes: { debounce: 100 } } }]
    const write = mountBelow(providers, (task) => useAsyncCallback(task, { throttle: 100 }))
    write.result.current.run()
    expect(write.calls).toHaveLength(1)
  })

  test('a wrong default throws a TypeError that names it', () => {
    muteErrors()
    expect(() => mountBelow([{ defaults: { reads: { timeout: -1 } } }], (task) => useAsync(task, []))).toThrow(
      /timeout/,
    )
  })

  test('defaults that are not under reads or writes throw a TypeError, and are not ignored', () => {
    muteErrors()
    expect(() => mountBelow([{ defaults: { retry: 3 } }], (task) => useAsync(task, []))).toThrow(/defaults/)
  })

  test('equal inline props render no call site again; a changed default applies at once', async () => {
    const environment = createTestEnvironment()
    const task = createTestTask()
    const renders = vi.fn()
    const CallSite = memo(function CallSite() {
      renders()
      useAsync(task, [])
      return null
    })
    const tree = (poll) => (
      <AsyncProvider environment={environment} defaults={{ reads: { poll, retry: { limit: 1 } } }} inspect={() => {}}>
        <CallSite />
      </AsyncProvider>
    )
    const { rerender } = mode.render(tree(false))
    await task.calls[0].resolve('one')
    renders.mockClear()
    rerender(tree(false))
    expect(renders).not.toHaveBeenCalled()
    rerender(tree(100))
    await environment.advance(100)
    expect(task.calls).toHaveLength(2)
  })

  const actorsIn = (inspect) => inspect.mock.calls.filter(([{ type }]) => type === '@xstate.actor')

  test.each([
    ['a read', (task, options) => useAsync(task, [], options)],
    ['a read with null args', (task, options) => useAsync(task, null, options)],
    ['a write that is never called', useAsyncCallback],
    ['an effect', (task, options) => useAsyncEffect(task, [], options)],
  ])("the hook's inspector and each provider's hear of %s once, before its events", (_, useHook) => {
    const [outer, inner, own] = [vi.fn(), vi.fn(), vi.fn()]
    const providers = [{ inspect: outer }, { inspect: { next: inner } }]
    const { result } = mountBelow(providers, (task) => useHook(task, { inspect: own, label: 'todos' }))
    for (const inspect of [outer, inner, own]) {
      expect(actorsIn(inspect)).toEqual([inspect.mock.calls[0]])
      expect(inspect.mock.calls[0][0].actorRef).toBe(result.current.actor)
    }
    expect(result.current.actor.id).toBe('todos')
  })

  test('an inline inspector is announced to once, and the latest one hears events and snapshots', async () => {
    const heard = []
    const useHook = (task, name) => useAsync(task, [], { inspect: ({ type }) => heard.push(`${name} ${type}`) })
    const read = mountHook(mode, useHook, 'old')
    read.update('new')
    await read.calls[0].resolve('one')
    expect(heard.filter((entry) => entry.endsWith('.actor'))).toEqual(['old @xstate.actor'])
    expect(heard).toEqual(expect.arrayContaining(['new @xstate.event', 'new @xstate.snapshot']))
  })

  test('an inspector that a later render brings hears of the actor too', async () => {
    const inspect = vi.fn()
    const read = mountHook(mode, (task, inspect) => useAsync(task, [], { inspect }), undefined)
    read.update(inspect)
    await read.calls[0].resolve('one')
    expect(actorsIn(inspect)).toHaveLength(1)
  })

  test.runIf(hasActivity)('hiding and showing announce nothing new', async () => {
    const inspect = vi.fn()
    const read = mountHook(mode, (task) => useAsync(task, [], { inspect }))
    await read.hide()
    await read.show()
    expect(actorsIn(inspect)).toHaveLength(1)
  })

  test('an inspector that throws is reported, and the hook works', async () => {
    const logged = muteErrors()
    const read = mountBelow([{ inspect: () => JSON.parse('{') }], (task) => useAsync(task, []))
    await read.calls[0].resolve('one')
    await settle()
    expect(read.result.current.data).toBe('one')
    expect(logged).toHaveBeenCalled()
  })
})
