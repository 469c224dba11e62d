import { useSelector } from '@xstate/react'
import { memo, useEffect, useState } from 'react'
import { expect, test, vi } from 'vitest'
import { useAsync, useAsyncCallback } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { muteErrors } from '../adapters/muteErrors'
import { describeInBothModes } from '../support/modes'
import { Boundary, settle } from './harness'

describeInBothModes('rendering', (mode) => {
  /** Mounts a read whose component reads only what `useView` does, and lists what each commit showed. */
  function mountView(useView, options?) {
    const environment = createTestEnvironment()
    const task = createTestTask()
    const commits = []
    const { result, rerender } = mode.renderHook(
      (id) => {
        const read = useAsync(task, [id], { environment, ...options })
        const view = useView(read)
        useEffect(() => void commits.push(view))
        return read
      },
      { initialProps: 1 },
    )
    // StrictMode runs the mount effect twice.
    if (mode.strict) commits.shift()
    return { environment, calls: task.calls, commits, result, rerender }
  }

  test('a load takes two renders, and so does a change of args', async () => {
    const view = mountView(({ status, data, error, isLoading }) => [status, data, error, isLoading].join())
    await view.calls[0].resolve('one')
    view.rerender(2)
    await view.calls[1].resolve('two')
    expect(view.commits).toEqual(['pending,,,true', 'success,one,,false', 'pending,,,true', 'success,two,,false'])
  })

  test('a component that reads only actions never renders again', async () => {
    const view = mountView(({ reload }) => typeof reload)
    await view.calls[0].resolve('one')
    expect(view.commits).toEqual(['function'])
  })

  test('progress, retries and polls with equal data do not render a component that reads only data', async () => {
    const view = mountView(({ data }) => data, { retry: 1, poll: 100 })
    view.calls[0].progress(0.5)
    await view.calls[0].reject('down')
    await view.environment.advance(1000)
    await view.calls[1].resolve({ list: [1] })
    await view.environment.advance(100)
    await view.calls[2].resolve({ list: [1] })
    expect(view.commits).toEqual([undefined, { list: [1] }])
  })

  test('a field first read outside render gives its current value', async () => {
    const view = mountView(() => null)
    const first = view.result.current
    await view.calls[0].resolve('one')
    expect([first.status, first.data]).toEqual(['success', 'one'])
    expect(view.commits).toHaveLength(1)
  })

  test('a field that is first read in a later render is current there, and is tracked from then on', async () => {
    const view = mountView((read) => read.status === 'success' && read.data)
    await view.calls[0].resolve('one')
    view.result.current.setData('two')
    await settle()
    expect(view.commits).toEqual([false, 'one', 'two'])
  })

  test('a memoised child that begins to read a field by itself keeps up with it', async () => {
    const task = createTestTask()
    let open
    const Child = memo(function Child({ read }) {
      const [isOpen, setOpen] = useState(false)
      open = () => setOpen(true)
      return isOpen && read.progress
    })
    const Parent = () => <Child read={useAsync(task, [])} />
    const { container } = mode.render(<Parent />)
    task.calls[0].progress(1)
    open()
    await settle()
    expect(container.textContent).toBe('1')
    task.calls[0].progress(2)
    await settle()
    expect(container.textContent).toBe('2')
  })

  test('the result keeps its identity while nothing changes', async () => {
    const view = mountView(({ data }) => data)
    await view.calls[0].resolve('one')
    const before = view.result.current
    view.rerender(1)
    expect(view.result.current).toBe(before)
  })

  test('the result can be spread, listed and logged', async () => {
    const view = mountView(() => null)
    await view.calls[0].resolve('one')
    const { current } = view.result
    expect({ ...current }).toMatchObject({ data: 'one', reload: current.reload })
    expect(['data' in current, 'run' in current, 'then' in current]).toEqual([true, true, false])
    expect(JSON.parse(JSON.stringify(current))).toMatchObject({ status: 'success', data: 'one' })
  })

  test('a result that something has frozen can still be read', async () => {
    const view = mountView(({ data }) => data)
    await view.calls[0].resolve('one')
    const frozen = Object.freeze(view.result.current)
    expect({ ...frozen }).toMatchObject({ data: 'one', reload: expect.any(Function) })
  })

  test('matches renders again when its answer changes, and only then', async () => {
    const view = mountView(({ matches }) => matches('backoff'), { retry: 1 })
    view.calls[0].progress(0.5)
    await view.calls[0].reject('down')
    await view.environment.advance(1000)
    await view.calls[1].resolve('one')
    expect(view.commits).toEqual([false, true, false])
  })

  test('matches agrees with status in every render', async () => {
    const view = mountView(({ matches, status }) => `${status} ${matches('active')} ${matches('success')}`)
    await view.calls[0].resolve('one')
    view.rerender(2)
    expect([...new Set(view.commits)]).toEqual(['pending true false', 'success false true'])
  })

  test('useSelector follows the actor of a read', async () => {
    const useView = ({ actor }) => useSelector(actor, ({ context }) => context.attempt)
    const view = mountView(useView, { retry: 1 })
    await view.calls[0].reject('down')
    await view.environment.advance(1000)
    expect(view.commits.slice(-2)).toEqual([1, 2])
    expect(view.calls).toHaveLength(2)
  })

  test("useSelector in a child follows a write's actor, and the parent does not render", async () => {
    const task = createTestTask()
    const renders = vi.fn()
    const Child = ({ actor }) => useSelector(actor, (snapshot) => JSON.stringify(snapshot.value))
    let write
    function Parent() {
      renders()
      write = useAsyncCallback(task)
      return <Child actor={write.actor} />
    }
    const { container } = mode.render(<Parent />)
    expect(container.textContent).toBe('"idle"')
    renders.mockClear()
    write.actor.send({ type: 'run', args: [7] })
    await task.calls[0].resolve('done')
    expect(container.textContent).toBe('{"settled":"success"}')
    expect(renders).not.toHaveBeenCalled()
  })
})

describeInBothModes('throwOnError', (mode) => {
  function mountInBoundary(useHook) {
    muteErrors()
    const environment = createTestEnvironment()
    const task = createTestTask()
    const onCatch = vi.fn()
    const hook = { current: undefined }
    function CallSite() {
      hook.current = useHook(task, { throwOnError: true, environment })
      return 'fine'
    }
    const tree = (key) => (
      <Boundary key={key} onCatch={onCatch}>
        <CallSite />
      </Boundary>
    )
    const { container, rerender } = mode.render(tree(1))
    return { environment, calls: task.calls, onCatch, hook, container, retry: () => rerender(tree(2)) }
  }

  test.each([new Error('down'), 'text', 0, undefined])('%j reaches the boundary after the retries', async (error) => {
    const view = mountInBoundary((task, options) => useAsync(task, [], { ...options, retry: 1, poll: 5000 }))
    await view.calls[0].reject(error)
    expect(view.container.textContent).toBe('fine')
    await view.environment.advance(1000)
    await view.calls[1].reject(error)
    await settle()
    expect(view.container.textContent).toBe('caught')
    expect(view.onCatch.mock.calls).toEqual([[error]])
    expect([view.calls.length, view.environment.pendingTimers()]).toEqual([2, 0])
  })

  test('a boundary that is reset loads again', async () => {
    const view = mountInBoundary((task, options) => useAsync(task, [], options))
    await view.calls[0].reject(new Error('down'))
    view.retry()
    await view.calls[1].resolve('one')
    expect(view.container.textContent).toBe('fine')
  })

  test('a failed background run and a cancellation are not thrown', async () => {
    const view = mountInBoundary((task, options) => useAsync(task, [], options))
    view.hook.current.cancel()
    await settle()
    view.hook.current.reload()
    await view.calls[1].resolve('one')
    view.hook.current.reload()
    await view.calls[2].reject(new Error('down'))
    expect(view.container.textContent).toBe('fine')
  })

  test("a write's failure is thrown too", async () => {
    const view = mountInBoundary(useAsyncCallback)
    view.hook.current.run()
    await view.calls[0].reject(new Error('refused'))
    expect(view.container.textContent).toBe('caught')
  })
})
