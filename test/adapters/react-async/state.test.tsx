import { act, render } from '@testing-library/react'
import { Suspense } from 'react'
import { expect, test, vi } from 'vitest'
import { createCallbacks, createFunction, describeOnBoth, forms, mount } from './harness'

const flagsOf = (state) => Object.keys(state).filter((name) => name.startsWith('is') && state[name])
const failure = new Error('down')

for (const form of forms) {
  describeOnBoth(`the ${form}`, (library, strict) => {
    const start = (options) => mount(library, form, options, { reactStrictMode: strict })

    test('with nothing to run, promise: undefined included, is initial', () => {
      const site = start({ promise: undefined })
      site.call('run')
      site.call('reload')
      expect(site.state).toMatchObject({ status: 'initial', counter: 0, startedAt: undefined })
      expect(site.state.promise).toBe(library.neverSettle)
      expect(flagsOf(site.state)).toEqual(['isInitial'])
      const others = 'cancel counter data error finishedAt initialValue promise reload run setData setError startedAt'
      const names = Object.keys(site.state).filter((name) => !name.startsWith('is'))
      expect(names.sort()).toEqual([...others.split(' '), 'status', 'value'])
    })

    test('is pending from its first render, and calls promiseFn once with all options', async () => {
      const [promiseFn, callbacks, data] = [createFunction(), createCallbacks(), { name: 'Ada' }]
      const site = start({ promiseFn, id: 7, ...callbacks })
      expect(flagsOf(site.states[0])).toEqual(['isPending', 'isLoading'])
      expect(site.state).toMatchObject({ counter: 1, startedAt: expect.any(Date), finishedAt: undefined })
      await promiseFn.calls[0].resolve(data)
      expect(promiseFn.calls).toMatchObject([{ props: { id: 7, promiseFn }, signal: { aborted: false } }])
      expect(site.state).toMatchObject({ status: 'fulfilled', value: data, finishedAt: expect.any(Date) })
      expect(site.state.data).toBe(data)
      expect(flagsOf(site.state)).toEqual(['isFulfilled', 'isResolved', 'isSettled'])
      expect(callbacks.onResolve.mock.calls).toEqual([[data]])
      expect(callbacks.onCancel).not.toHaveBeenCalled()
    })

    test('keeps data through a failure, and the error until the next data', async () => {
      const [promiseFn, callbacks] = [createFunction(), createCallbacks()]
      const site = start({ promiseFn, ...callbacks })
      await promiseFn.calls[0].resolve('one')
      site.call('reload')
      await promiseFn.calls[1].reject(failure)
      expect(site.state).toMatchObject({ status: 'rejected', data: 'one', error: failure, value: failure })
      expect(flagsOf(site.state)).toEqual(['isRejected', 'isSettled'])
      site.call('reload')
      expect(site.state).toMatchObject({ status: 'pending', data: 'one', error: failure, counter: 3 })
      await promiseFn.calls[2].resolve('two')
      expect(site.state).toMatchObject({ data: 'two', error: undefined })
      expect(callbacks.onReject.mock.calls).toEqual([[failure]])
    })

    test('a function that throws at once is a rejection', async () => {
      const site = start({ promiseFn: () => JSON.parse('{') })
      await act(async () => {})
      expect(site.state.error).toBeInstanceOf(SyntaxError)
    })

    test('other options do not reload, but the next call gets them', () => {
      const promiseFn = createFunction()
      const site = start({ promiseFn, id: 1 })
      site.update({ id: 2 })
      site.call('reload')
      expect(promiseFn.calls.map(({ props }) => props.id)).toEqual([1, 2])
    })

    test('a change of watch cancels and reloads, and the late answer is ignored', async () => {
      const [promiseFn, callbacks] = [createFunction(), createCallbacks()]
      const site = start({ promiseFn, watch: 1, ...callbacks })
      site.update({ watch: 2 })
      expect(promiseFn.calls[0].signal.reason.name).toBe('AbortError')
      await promiseFn.calls[1].resolve('two')
      await promiseFn.calls[0].resolve('one')
      expect([site.state.data, promiseFn.calls[1].props.watch]).toEqual(['two', 2])
      expect(callbacks.onResolve.mock.calls).toEqual([['two']])
      expect(callbacks.onCancel).toHaveBeenCalledOnce()
    })

    test('watchFn compares the options with those of the last render', () => {
      const promiseFn = createFunction()
      const site = start({ promiseFn, id: 1, watchFn: (props, before) => props.id > before.id })
      for (const id of [1, 3, 2, 3]) site.update({ id })
      expect(promiseFn.calls.map(({ props }) => props.id)).toEqual([1, 3, 3])
    })

    test('a new promiseFn reloads, and none cancels', () => {
      const [first, second] = [createFunction(), createFunction()]
      const site = start({ promiseFn: first })
      site.update({ promiseFn: second })
      site.update({ promiseFn: undefined })
      expect([...first.calls, ...second.calls].map(({ signal }) => signal.aborted)).toEqual([true, true])
      expect(site.state.status).toBe('initial')
    })

    test('follows the newest promise option', async () => {
      const site = start({ promise: Promise.resolve('old'), initialValue: 'seed' })
      site.update({ promise: Promise.resolve('new') })
      await act(async () => {})
      expect(site.state.data).toBe('new')
      expect(site.states.map(({ data }) => data)).not.toContain('old')
    })

    test('deferFn waits for run, the newest run wins, and reload repeats it', async () => {
      const deferFn = createFunction()
      const site = start({ deferFn, id: 7 })
      expect(site.state.status).toBe('initial')
      site.call('run', 'a')
      site.call('run', 'b', 2)
      await deferFn.calls[1].resolve('second')
      await deferFn.calls[0].resolve('first')
      expect(site.state).toMatchObject({ data: 'second', counter: 2 })
      site.call('reload')
      expect(deferFn.calls.map(({ args, props, signal }) => [args, props.id, signal.aborted])).toEqual([
        [['a'], 7, true],
        [['b', 2], 7, true],
        [['b', 2], 7, false],
      ])
    })

    test('promiseFn and deferFn share the data, and each supersedes the other', async () => {
      const [promiseFn, deferFn] = [createFunction(), createFunction()]
      const site = start({ promiseFn, deferFn, watch: 1 })
      site.call('run')
      await deferFn.calls[0].resolve('saved')
      await promiseFn.calls[0].resolve('late')
      expect([site.state.data, promiseFn.calls.length]).toEqual(['saved', 1])
      site.call('run')
      site.update({ watch: 2 })
      await promiseFn.calls[1].resolve('loaded')
      await deferFn.calls[1].resolve('late')
      expect([site.state.data, promiseFn.calls.length]).toEqual(['loaded', 2])
    })

    test.each([
      ['initial', undefined],
      ['fulfilled', 'seed'],
      ['rejected', failure],
    ])('cancel aborts, and goes back to %s', async (status, initialValue) => {
      const [deferFn, callbacks] = [createFunction(), createCallbacks()]
      const site = start({ deferFn, initialValue, ...callbacks })
      site.call('run')
      site.call('cancel')
      await deferFn.calls[0].reject(deferFn.calls[0].signal.reason)
      expect(site.state).toMatchObject({ status, value: initialValue, startedAt: undefined, finishedAt: undefined })
      expect([callbacks.onCancel.mock.calls.length, callbacks.onReject.mock.calls.length]).toEqual([1, 0])
    })

    test('unmounting cancels at once, and later actions call nothing', async () => {
      const [promiseFn, callbacks] = [createFunction(), createCallbacks()]
      const site = start({ promiseFn, deferFn: promiseFn, ...callbacks })
      site.unmount()
      expect([promiseFn.calls[0].signal.aborted, callbacks.onCancel.mock.calls.length]).toEqual([true, 1])
      site.call('run')
      await promiseFn.calls[0].resolve('late')
      expect([promiseFn.calls.length, callbacks.onResolve.mock.calls.length]).toEqual([1, 0])
    })

    test.each([
      ['fulfilled', 'data', 'seed'],
      ['rejected', 'error', failure],
    ])('initialValue starts as %s, with no call and no callback', (status, field, initialValue) => {
      const [promiseFn, callbacks] = [createFunction(), createCallbacks()]
      const site = start({ promiseFn, initialValue, ...callbacks })
      expect(site.state).toMatchObject({ status, [field]: initialValue, value: initialValue, initialValue, counter: 0 })
      expect(promiseFn.calls).toEqual([])
      for (const callback of Object.values(callbacks)) expect(callback).not.toHaveBeenCalled()
    })

    test('setData and setError settle, return their argument and call only their own callback', () => {
      const [callbacks, done, updater] = [createCallbacks(), vi.fn(), () => 'not called']
      const site = start(callbacks)
      expect(site.call('setError', failure, done)).toBe(failure)
      expect(site.state).toMatchObject({ status: 'rejected', error: failure })
      expect(site.call('setData', updater, done)).toBe(updater)
      expect(site.state).toMatchObject({ status: 'fulfilled', data: updater, error: undefined })
      expect(done).toHaveBeenCalledTimes(2)
      for (const callback of Object.values(callbacks)) expect(callback).not.toHaveBeenCalled()
    })

    test('onResolve may start the next run', async () => {
      const deferFn = createFunction()
      const site = start({ deferFn, onResolve: (page) => page < 2 && site.state.run(page + 1) })
      site.call('run', 1)
      await deferFn.calls[0].resolve(1)
      expect(site.state).toMatchObject({ status: 'pending', data: 1 })
      await deferFn.calls[1].resolve(2)
      expect(site.state).toMatchObject({ status: 'fulfilled', data: 2, counter: 2 })
    })

    test(`onResolve is ${form === 'hook' ? 'that of the render that started the run' : 'the newest'}`, async () => {
      const [promiseFn, heard] = [createFunction(), []]
      start({ promiseFn, onResolve: () => heard.push('hook') }).update({ onResolve: () => heard.push('component') })
      await promiseFn.calls[0].resolve('one')
      expect(heard).toEqual([form])
    })

    test('a reducer can change what an action does', async () => {
      const promiseFn = createFunction()
      const reducer = (state, action, next) =>
        next(
          state,
          action.type === 'fulfill' ? { ...action, payload: [...(state.data ?? []), action.payload] } : action,
        )
      const site = start({ promiseFn, reducer })
      await promiseFn.calls[0].resolve('a')
      site.call('reload')
      await promiseFn.calls[1].resolve('b')
      expect(site.state.data).toEqual(['a', 'b'])
    })

    test('a dispatcher sees each action, and holding back start holds back the call', async () => {
      const promiseFn = createFunction()
      const dispatcher = vi.fn()
      const release = (index) => act(async () => dispatcher.mock.calls[index][1](dispatcher.mock.calls[index][0]))
      const site = start({ promiseFn, dispatcher, debugLabel: 'user', id: 7 })
      expect(promiseFn.calls).toHaveLength(0)
      await release(0)
      await promiseFn.calls[0].reject(failure)
      expect(site.state.status).toBe('pending')
      await release(1)
      expect(site.state.status).toBe('rejected')
      const meta = { counter: 1, debugLabel: 'user' }
      expect(dispatcher.mock.calls).toMatchObject([
        [{ type: 'start', meta }, expect.any(Function), { id: 7 }],
        [{ type: 'reject', payload: failure, error: true, meta }, expect.any(Function), { id: 7 }],
      ])
    })

    test('devToolsDispatcher stands in for a dispatcher', ({ onTestFinished }) => {
      const registry = library.globalScope.__REACT_ASYNC__
      registry.devToolsDispatcher = vi.fn()
      onTestFinished(() => void delete registry.devToolsDispatcher)
      start({ promiseFn: createFunction() })
      expect(registry.devToolsDispatcher.mock.calls).toMatchObject([[{ type: 'start' }, expect.any(Function), {}]])
    })
  })
}

describeOnBoth('useAsync', (library, strict) => {
  test('takes promiseFn first, and with suspense shows the fallback while it is pending', async () => {
    const promiseFn = createFunction()
    const User = () => library.useAsync(promiseFn, { id: 7, suspense: true }).data
    const page = (
      <Suspense fallback="waiting">
        <User />
      </Suspense>
    )
    const { container } = await act(async () => render(page, { reactStrictMode: strict }))
    expect(container.textContent).toBe('waiting')
    await promiseFn.calls[0].resolve('Ada')
    expect(container.textContent).toBe('Ada')
    expect(promiseFn.calls).toMatchObject([{ props: { id: 7 } }])
  })

  test('a throw in onResolve becomes the error', async () => {
    const [promiseFn, onReject] = [createFunction(), vi.fn()]
    const site = mount(library, 'hook', { promiseFn, onResolve: JSON.parse, onReject }, { reactStrictMode: strict })
    await promiseFn.calls[0].resolve('{')
    expect(site.state).toMatchObject({ status: 'rejected', data: '{', error: expect.any(SyntaxError) })
    expect(onReject).toHaveBeenCalledOnce()
  })
})
