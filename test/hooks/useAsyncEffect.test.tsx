import { useState } from 'react'
import { expect, test, vi } from 'vitest'
import { useAsyncEffect } from 'xstate-async-hooks'
import { muteErrors } from '../adapters/muteErrors'
import { describeInBothModes } from '../support/modes'
import { hasActivity, mountHook, settle } from './harness'

describeInBothModes('useAsyncEffect', (mode) => {
  function mountEffect(options?, dep: unknown = 1) {
    const contexts = []
    const useHook = (task, dep) => useAsyncEffect((context) => (contexts.push(context), task(context)), [dep], options)
    return Object.assign(mountHook(mode, useHook, dep), { contexts })
  }

  test('runs once, and a result that is no function is data', async () => {
    const effect = mountEffect()
    expect(effect.renders[0].status).toBe('pending')
    await effect.calls[0].resolve('value')
    effect.update()
    expect(effect.current).toMatchObject({ status: 'success', data: 'value' })
    expect(effect.calls).toMatchObject([{ signal: { aborted: false } }])
  })

  test('deps compare by identity, as in useEffect', () => {
    const dep = {}
    const effect = mountEffect({}, dep)
    const counts = [dep, {}, NaN, NaN].map((next) => (effect.update(next), effect.calls.length))
    expect(counts).toEqual([1, 2, 3, 3])
  })

  test('without deps, it runs after every render but those that its own state caused', async () => {
    const effect = mountHook(mode, (task) => useAsyncEffect(task))
    await effect.calls[0].resolve(1)
    await settle()
    expect([effect.current.data, effect.calls.length]).toEqual([1, 1])
    effect.update()
    effect.update()
    await effect.calls[2].resolve(3)
    await settle()
    expect([effect.current.data, effect.calls.length]).toEqual([3, 3])
  })

  test("without deps, it runs after a render that the component's other state caused", async () => {
    const effect = mountHook(mode, (task) => {
      const [count, setCount] = useState(0)
      return { ...useAsyncEffect((context) => task(context, count)), setCount }
    })
    await effect.calls[0].resolve('done')
    effect.current.setCount(1)
    await settle()
    expect(effect.calls.map(({ args }) => args)).toEqual([[0], [1]])
  })

  test('the signal aborts when deps change and on unmount, even after success', async () => {
    const effect = mountEffect()
    const flags = () =>
      effect.contexts.map(({ signal, isCurrent, isMounted }) => [signal.aborted, isCurrent(), isMounted()])
    await effect.calls[0].resolve(1)
    expect(flags()).toEqual([[false, true, true]])
    effect.update(2)
    await effect.calls[1].resolve(2)
    expect(flags()).toEqual([
      [true, false, true],
      [false, true, true],
    ])
    const unmounting = effect.unmount()
    expect([effect.contexts[1].isCurrent(), effect.contexts[1].isMounted()]).toEqual([false, false])
    await unmounting
    expect(flags()).toEqual([
      [true, false, false],
      [true, false, false],
    ])
  })

  test.each([
    ['returned', (cleanup) => cleanup],
    ['resolved', async (cleanup) => cleanup],
  ])('a %s cleanup runs once, before the next run, and is not data', async (_, wrap) => {
    const log = []
    const useHook = (_, id) => useAsyncEffect(() => (log.push(`join ${id}`), wrap(() => log.push(`leave ${id}`))), [id])
    const effect = mountHook(mode, useHook, 1)
    await settle()
    expect(effect.current).toMatchObject({ status: 'success', data: undefined })
    effect.update(2)
    await settle()
    effect.current.reload()
    await settle()
    await effect.unmount()
    await settle()
    expect(log).toEqual(['join 1', 'leave 1', 'join 2', 'leave 2', 'join 2', 'leave 2'])
  })

  test('a component that takes the place of another runs its effect after the old cleanup', async () => {
    const log = []
    function Room({ name }) {
      useAsyncEffect(() => (log.push(`join ${name}`), () => log.push(`leave ${name}`)), [])
      return null
    }
    mode.render(<Room key="a" name="a" />).rerender(<Room key="b" name="b" />)
    await settle()
    expect(log).toEqual(['join a', 'leave a', 'join b'])
  })

  const endings = {
    unmount: (effect) => effect.unmount(),
    'new deps': (effect) => effect.update(2),
    cancel: (effect) => effect.current.cancel(),
    'a timeout': (effect) => effect.environment.advance(100),
  }
  test.each(Object.keys(endings))('a cleanup that arrives after %s runs at once, and only once', async (ending) => {
    const cleanup = vi.fn()
    const effect = mountEffect({ timeout: 100, onError: () => {} })
    await endings[ending](effect)
    expect(effect.contexts[0].isCurrent()).toBe(false)
    await effect.calls[0].resolve(cleanup)
    expect(cleanup).toHaveBeenCalledOnce()
    await effect.unmount()
    expect(cleanup).toHaveBeenCalledOnce()
  })

  test('enabled: false aborts the signal of an effect that has ended, at once and as cancelled', async () => {
    const signals: AbortSignal[] = []
    const useEffectIf = (_, enabled) => useAsyncEffect(({ signal }) => void signals.push(signal), [], { enabled })
    const effect = mountHook(mode, useEffectIf, true)
    await settle()
    expect(signals.map((signal) => signal.aborted)).toEqual([false])
    effect.update(false)
    expect(signals[0].reason).toMatchObject({ name: 'CancelledError', reason: 'cancelled' })
  })

  test('enabled: false cleans up', async () => {
    const cleanup = vi.fn()
    const effect = mountHook(mode, (_, enabled) => useAsyncEffect(() => cleanup, [], { enabled }), true)
    effect.update(false)
    expect(effect.current.status).toBe('idle')
    await effect.unmount()
    expect(cleanup).toHaveBeenCalledOnce()
  })

  test('a cleanup that throws or rejects is reported, and the next run goes ahead', async () => {
    const logged = muteErrors()
    const effect = mountEffect()
    await effect.calls[0].resolve(() => JSON.parse('{'))
    effect.update(2)
    await effect.calls[1].resolve(() => Promise.reject(new RangeError()))
    effect.update(3)
    await effect.calls[2].resolve('fine')
    expect(logged.mock.calls.map(([, error]) => error.name)).toEqual(['SyntaxError', 'RangeError'])
    expect(effect.current.data).toBe('fine')
  })

  test('a failure is logged once, after its retries, unless there is an onError', async () => {
    const logged = muteErrors()
    const onError = vi.fn()
    await mountEffect({ onError }).calls[0].reject('heard')
    const effect = mountEffect({ retry: 1 })
    await effect.calls[0].reject('first')
    await effect.environment.advance(1000)
    await effect.calls[1].reject('last')
    expect(effect.current).toMatchObject({ status: 'error', error: 'last' })
    expect(logged.mock.calls).toEqual([[expect.any(String), 'last']])
    expect(onError).toHaveBeenCalledOnce()
  })

  test.each([{}, { concurrency: 'queueLatest' }, { debounce: 50 }, { throttle: 50 }])(
    'an effect that rejects because new deps aborted it has not failed, with %j',
    async (options) => {
      const onError = vi.fn()
      const effect = mountEffect({ ...options, onError })
      effect.update(2)
      const { signal } = effect.calls[0]
      expect(signal.aborted).toBe(true)
      await effect.calls[0].reject(signal.reason)
      await effect.environment.advance(50)
      expect(effect.calls).toHaveLength(2)
      expect(onError).not.toHaveBeenCalled()
    },
  )

  test.runIf(hasActivity)('hiding cleans up, and showing runs it again, as with useEffect', async () => {
    const cleanup = vi.fn()
    const effect = mountEffect()
    await effect.calls[0].resolve(cleanup)
    await effect.hide()
    expect([cleanup.mock.calls.length, effect.calls.length]).toEqual([1, 1])
    await effect.show()
    expect(effect.calls).toMatchObject([{ signal: { aborted: true } }, { signal: { aborted: false } }])
    expect(effect.contexts.map(({ isCurrent }) => isCurrent())).toEqual([false, true])
  })

  test.runIf(hasActivity)('without deps, showing runs it once', async () => {
    const effect = mountHook(mode, (task) => useAsyncEffect(task))
    await effect.calls[0].resolve('done')
    await effect.hide()
    await effect.show()
    expect(effect.calls).toHaveLength(2)
  })

  test('deps that are no array throw a TypeError that names them', () => {
    muteErrors()
    expect(() => mountHook(mode, (task) => useAsyncEffect(task, { retry: 1 } as never))).toThrow(
      '"deps" must be an array, or left out, but got object.',
    )
  })
})
