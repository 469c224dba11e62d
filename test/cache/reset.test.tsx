import { act, cleanup, render, renderHook } from '@testing-library/react'
import { useState } from 'react'
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest'
import { createActor } from 'xstate'
import { AsyncProvider, createCache, createRead, createRequest, extendMachine, fromTask } from 'xstate-async-hooks'
import { LoopError, requestMachine, useAsync, useAsyncCallback, useAsyncEffect } from 'xstate-async-hooks'
import { useAsyncPages, useAsyncPool, useCache, useResource } from 'xstate-async-hooks'
import { useAsync as useReactAsync } from 'xstate-async-hooks/react-async'
import { withConfirmation, withUndo } from 'xstate-async-hooks/recipes'
import { createTestTask } from 'xstate-async-hooks/testing'
import { hasActivity, Hideable, settle } from '../hooks/harness'
import { describeInBothModes } from '../support/modes'
import { setUp } from './setup'
import { muteErrors, setUpCache } from './setUpCache'

afterEach(() => void vi.restoreAllMocks())

const argsOf = (task) => task.calls.map((call) => call.args[0])

describe('cache.reset, without React', () => {
  it('cancels the run, the queue and the debounced call of every write, and sends nothing more', async () => {
    const { cache, task, environment } = setUpCache()
    const queued = createRequest(task, { cache, environment, retry: 3 })
    const debounced = createRequest(task, { cache, environment, debounce: 100 })
    const results = Promise.allSettled([queued.runAsync('a'), queued.runAsync('b'), debounced.runAsync('c')])

    cache.reset()
    await task.calls[0].resolve('late')
    await environment.advance(60_000)

    expect(argsOf(task)).toEqual(['a'])
    expect(task.calls[0].signal.aborted).toBe(true)
    expect(await results).toMatchObject(Array(3).fill({ reason: { name: 'CancelledError', reason: 'cancelled' } }))
    expect(queued.getState()).toMatchObject({ status: 'idle', data: undefined, args: undefined, queuedCount: 0 })
    expect(cache.runs()).toEqual([])
  })

  it('ends retries and polls, and leaves `reload` nothing to repeat', async () => {
    const { cache, task, environment } = setUpCache()
    const retrying = createRequest(task, { cache, environment, retry: 3 })
    const polling = createRequest(task, { cache, environment, poll: 1000 })
    retrying.run('a')
    polling.run('b')
    await task.calls[0].reject(new Error('down'))
    await task.calls[1].resolve('done')

    cache.reset()
    polling.reload()
    await environment.advance(60_000)

    expect(argsOf(task)).toEqual(['a', 'b'])
  })

  it('forgets what `once` remembers', async () => {
    const { cache, task } = setUpCache()
    const write = createRequest(task, { cache, concurrency: 'once' })
    write.run('a')
    await task.calls[0].resolve('for Ada')
    cache.reset()
    write.run('a')
    expect(task.calls).toHaveLength(2)
    expect(write.getState().data).toBeUndefined()
  })

  it('has a read forget its data, previous and initial data too, and load and poll again', async () => {
    const { cache, task, environment } = setUpCache()
    const options = { cache, environment, initialData: 'first', keepPreviousData: true, poll: 1000 }
    const read = createRead(task, [1], options)
    const unused = createRequest(task, { cache, initialData: 'first' })
    read.setArgs([2])
    const seen = vi.fn()
    read.subscribe(seen)

    cache.reset()

    expect(seen.mock.calls).toMatchObject([[{ status: 'pending', data: undefined, isPreviousData: false }]])
    expect(unused.getState()).toMatchObject({ status: 'idle', data: undefined })
    await task.calls[2].resolve('new')
    await environment.advance(1000)
    expect(argsOf(task)).toEqual([1, 2, 2, 2])
    read.reset()
    expect(read.getState().data).toBeUndefined()
  })

  it('gives an extension its first context again', () => {
    const { cache, task } = setUpCache()
    const machine = extendMachine(requestMachine, {
      context: { token: '' },
      on: { signIn: { actions: 'keepToken' } },
      actions: { keepToken: () => ({ token: 'secret' }) },
    })
    const write = createRequest(task, { cache, machine })
    write.send({ type: 'signIn' })
    expect(write.actor.getSnapshot().context.extension).toEqual({ token: 'secret' })
    cache.reset()
    expect(write.actor.getSnapshot().context.extension).toEqual({ token: '' })
  })

  it('sends no write that waits in an added state', async () => {
    const { cache, task, environment } = setUpCache()
    const asking = createRequest(task, { cache, machine: withConfirmation(requestMachine) })
    asking.run()
    createRequest(task, { cache, environment, machine: withUndo(requestMachine) }).run()
    cache.reset()
    asking.send({ type: 'confirm' })
    await environment.advance(60_000)
    expect(task.calls).toEqual([])
  })

  it('cancels a task that a machine has invoked', async () => {
    const { cache, task, environment } = setUpCache()
    const error = vi.fn()
    const actor = createActor(fromTask(task, { cache }), { input: [1] })
    actor.subscribe({ error })
    actor.start()
    cache.reset()
    await environment.advance(0)
    expect(task.calls[0].signal.aborted).toBe(true)
    expect(error.mock.calls).toMatchObject([[{ name: 'CancelledError' }]])
  })

  it('leaves the requests of other caches alone', () => {
    const { cache, task } = setUpCache()
    createRequest(task, { cache: createCache() }).run()
    const ofDefault = createRequest(task)
    ofDefault.run()
    cache.reset()
    expect(task.calls.map((call) => call.signal.aborted)).toEqual([false, false])
    ofDefault.dispose()
  })

  it('lets nothing that a cancelled write does in its callbacks be sent, or stay', () => {
    const { cache, task, user } = setUpCache()
    const draft = createRequest(task, { cache })
    const onCancel = () => {
      cache.set(user(1), 'Ada')
      draft.run('draft')
    }
    createRequest(task, { cache, onCancel }).run('save')
    cache.reset()
    expect(argsOf(task)).toEqual(['save'])
    expect(cache.read(user(1))).toBeUndefined()
  })

  it('sends no queued call when it is called from the failure of the one before', async () => {
    const { cache, task } = setUpCache()
    cache.on('error', cache.reset)
    const write = createRequest(task, { cache })
    write.run('a')
    write.run('b')
    await task.calls[0].reject(new Error('401'))
    expect(argsOf(task)).toEqual(['a'])
    expect(write.getState()).toMatchObject({ status: 'idle', lastError: undefined })
  })

  it('lets the write that logs out resolve, and the next user write at once', async () => {
    const { cache, task } = setUpCache()
    const session = createRequest(task, { cache, onSuccess: cache.reset })
    const result = session.runAsync('out')
    await task.calls[0].resolve('bye')
    session.run('in')
    expect(await result).toBe('bye')
    expect(task.calls[1].signal.aborted).toBe(false)
  })

  it('ends the loop of a listener that resets for each failed load', async () => {
    const { cache, environment } = setUpCache()
    cache.on('error', cache.reset)
    const task = vi.fn(() => Promise.reject(new Error('401')))
    const reads = [createRead(task, [], { cache }), createRead(task, [], { cache })]
    await environment.advance(0)
    expect(reads.map((read) => read.getState().error)).toEqual([expect.any(LoopError), expect.any(LoopError)])
    expect(task).toHaveBeenCalledTimes(100)
  })

  it('notifies the store’s observers before it cancels a write', () => {
    const { cache, task } = setUpCache()
    const order: string[] = []
    const [onReset, onClear, onCancel] = ['reset', 'clear', 'cancel'].map((name) => () => order.push(name))
    ;(cache['~store'] as any).observers.add({ onChange() {}, onReset, onClear })
    createRequest(task, { cache, onCancel }).run()
    cache.reset()
    expect(order).toEqual(['reset', 'cancel', 'clear'])
  })

  it('is what `clear` advises while a write is pending, which goes on', () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
    const { cache, task } = setUpCache()
    createRead(task, [], { cache })
    cache.clear()
    expect(warn).not.toHaveBeenCalled()
    createRequest(task, { cache }).run()
    cache.clear()
    expect(task.calls[1].signal.aborted).toBe(false)
    cache.reset()
    expect(warn.mock.calls).toEqual([[expect.stringContaining('cache.reset()')]])
  })
})

describe('the default cache', () => {
  afterEach(cleanup)

  it('reaches a write that was made before it', async () => {
    vi.resetModules()
    const library = await import('xstate-async-hooks')
    const task = createTestTask()
    library.createRequest(task).run()
    renderHook(library.useCache).result.current.reset()
    expect(task.calls[0].signal.aborted).toBe(true)
  })
})

describeInBothModes('cache.reset, with hooks', (mode) => {
  it('cancels the writes of a component that has unmounted, and takes their layers off', async () => {
    const { cache, task, user, wrapper, resolve, advance } = setUp()
    const save = createTestTask<any, any[]>()
    const page = mode.renderHook(() => useResource(user(1)).data, { wrapper })
    const patches = (patch, name) => patch(user(1), () => name)
    const form = mode.renderHook(() => useAsyncCallback(save, { patches, invalidates: () => user }), { wrapper })
    await resolve(0, 'Ada')
    act(() => ['a', 'b'].forEach((name) => form.result.current.run(name)))
    form.unmount()
    await advance()

    act(() => cache.reset())
    await act(() => save.calls[0].resolve('saved'))

    expect(argsOf(save)).toEqual(['a'])
    expect(page.result.current).toBeUndefined()
    expect(task.calls).toHaveLength(2)
    await resolve(1, 'Bo')
    expect(page.result.current).toBe('Bo')
  })

  it('empties a pool, and starts no lane in the slot of a cancelled one', async () => {
    const { cache, task, wrapper, resolve, advance } = setUp()
    const { result } = mode.renderHook(() => ({ ...useAsyncPool(task, { limit: 1 }) }), { wrapper })
    act(() => ['a', 'b', 'c', 'd'].forEach((name) => result.current.run(name)))
    await resolve(0, 'done')

    act(() => cache.reset())
    await advance()

    expect(argsOf(task)).toEqual(['a', 'b'])
    expect(result.current).toMatchObject({ activeCount: 0, queuedCount: 0 })
    expect(result.current.lanes.size).toBe(0)
    act(() => result.current.run('e'))
    expect(argsOf(task)).toEqual(['a', 'b', 'e'])
  })

  describe.each(['a provider', 'no provider'])('with %s', (provider) => {
    function mount(options = {}) {
      const parts = setUp()
      const [kept, gone] = [createTestTask<any, any[]>(), createTestTask<any, any[]>()]
      const app: any = {}
      const Private = () => (useAsync(gone, []), null)
      function App() {
        const [token, setToken] = useState('ada')
        const { data } = useAsync(kept, [token], { environment: parts.environment, ...options })
        Object.assign(app, { data, setToken, cache: useCache() })
        return token === 'ada' && <Private />
      }
      mode.render(<App />, { wrapper: provider === 'a provider' ? parts.wrapper : undefined })
      return { ...parts, kept, gone, app }
    }

    it.each([{}, { concurrency: 'queueLatest' }, { debounce: 100 }, { keepPreviousData: true }])(
      'loads only with the args that React is about to commit, and not for a hook that goes: %o',
      async (options) => {
        const { kept, gone, app, advance } = mount(options)
        await act(() => kept.calls[0].resolve('Ada'))
        act(() => {
          app.cache.reset()
          app.setToken('bo')
        })
        expect(app.data).toBeUndefined()
        await advance()
        await advance(100)
        expect(argsOf(kept)).toEqual(['ada', 'bo'])
        expect(gone.calls).toHaveLength(1)
      },
    )

    it('loads each mounted read once, however often it is called', async () => {
      const { kept, gone, app, advance } = mount()
      act(() => [1, 2].forEach(() => app.cache.reset()))
      await advance()
      expect([kept.calls.length, gone.calls.length]).toEqual([2, 2])
      await act(() => kept.calls[1].resolve('Bo'))
      expect(app.data).toBe('Bo')
    })
  })

  it('loads again after each of several changes of user outside an event', async () => {
    const { cache, task, wrapper } = setUp()
    mode.renderHook(() => useAsync(task, []), { wrapper })
    vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
    onTestFinished(() => void vi.unstubAllGlobals())
    for (const count of [2, 3, 4]) {
      cache.reset()
      await vi.waitFor(() => expect(task.calls).toHaveLength(count))
    }
  })

  it.each(['stays', 'goes'])('waits for React’s own scheduler outside an event, when the provider %s', async (fate) => {
    const { cache, task, user, wrapper: Provider } = setUp()
    let setToken!: (token: string) => void
    const Reader = ({ token }) => (useAsync(task, [`read ${token}`]), useResource(user(`entry ${token}`)), null)
    function App() {
      const [token, set] = useState('ada')
      setToken = set
      return <Provider key={fate === 'goes' ? token : ''} children={<Reader token={token} />} />
    }
    mode.render(<App />)
    vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false)
    onTestFinished(() => void vi.unstubAllGlobals())

    setToken('bo')
    cache.reset()
    await vi.waitFor(() => expect(argsOf(task)).toContain('read bo'))
    await settle()

    expect(argsOf(task).slice(2).sort()).toEqual(['entry bo', 'read bo'])
  })

  it('renders no component under a provider that shows nothing of its read', async () => {
    const { cache, task, wrapper, resolve, advance } = setUp()
    const useRead = vi.fn(() => void useAsync(task, []))
    mode.renderHook(useRead, { wrapper })
    await resolve(0, 'Ada')
    useRead.mockClear()
    act(() => cache.reset())
    await advance()
    expect([task.calls.length, useRead.mock.calls.length]).toEqual([2, 0])
  })

  it('loads nothing for a hook that has only just unmounted, or is disabled', async () => {
    const { cache, task, wrapper, advance } = setUp()
    mode.renderHook(() => useAsync(task, null), { wrapper })
    mode.renderHook(() => useAsync(task, [1]), { wrapper }).unmount()
    act(() => cache.reset())
    await advance()
    expect(task.calls).toHaveLength(1)
  })

  it('starts a list at its first page again', async () => {
    const { cache, task, wrapper, resolve, advance } = setUp()
    const options = { firstPage: 1, nextPage: (last: number) => last + 1 }
    const { result } = mode.renderHook(() => ({ ...useAsyncPages(task as any, [], options) }), { wrapper })
    await resolve(0, 1)
    act(() => result.current.loadMore())
    await resolve(1, 2)
    act(() => cache.reset())
    await advance()
    await resolve(2, 1)
    expect([argsOf(task), result.current.data]).toEqual([[1, 2, 1], [1]])
  })

  it('cleans an effect up, and runs it again', async () => {
    const { cache, wrapper, advance } = setUp()
    const log: string[] = []
    mode.renderHook(() => useAsyncEffect(() => (log.push('join'), () => log.push('leave')), []), { wrapper })
    act(() => cache.reset())
    await advance()
    expect(log).toEqual(['join', 'leave', 'join'])
  })

  it.runIf(hasActivity)('takes the data of a hidden read, which loads when it is shown', async () => {
    const { cache, task, wrapper, resolve, advance } = setUp()
    const Name = () => <p>{useAsync(task, [1]).data ?? 'nobody'}</p>
    const tree = (isHidden: boolean) => <Hideable isHidden={isHidden} children={<Name />} />
    const view = mode.render(tree(false), { wrapper })
    await resolve(0, 'Ada')
    view.rerender(tree(true))
    await advance()
    act(() => cache.reset())
    await advance()
    expect(task.calls).toHaveLength(1)
    view.rerender(tree(false))
    expect(view.container.textContent).toBe('nobody')
    expect(task.calls).toHaveLength(2)
  })

  it('follows a hook to the cache that its provider is given next', async () => {
    const [first, second, task] = [createCache(), createCache(), createTestTask()]
    const Reader = () => (useAsync(task, []), null)
    const view = render(<AsyncProvider cache={first} children={<Reader />} />)
    view.rerender(<AsyncProvider cache={second} children={<Reader />} />)
    expect([first.runs().length, second.runs().length]).toEqual([0, 1])
    await act(async () => first.reset())
    expect(task.calls).toHaveLength(1)
    await act(async () => second.reset())
    expect(task.calls).toHaveLength(2)
  })

  it('reaches the React Async entry: its state, its write and its next load', async () => {
    const errors = muteErrors()
    const { cache, wrapper, advance } = setUp()
    const promiseFn = vi.fn(async ({ token }: any) => `data of ${token}`)
    const deferFn = vi.fn(() => new Promise<string>(() => {}))
    const { result } = mode.renderHook(
      () => {
        const [token, setToken] = useState('ada')
        return { ...useReactAsync({ promiseFn, deferFn, token }), setToken }
      },
      { wrapper },
    )
    await advance()
    act(() => result.current.run('save'))

    act(() => {
      cache.reset()
      result.current.setToken('bo')
    })

    expect(result.current).toMatchObject({ status: 'pending', data: undefined })
    expect((deferFn.mock.calls[0] as any)[2].signal.aborted).toBe(true)
    await advance()
    expect(result.current.data).toBe('data of bo')
    expect(promiseFn).toHaveBeenCalledTimes(2)
    await act(async () => result.current.reload())
    expect(deferFn).toHaveBeenCalledOnce()
    expect(errors).not.toHaveBeenCalled()
  })
})
