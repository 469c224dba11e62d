import { act } from '@testing-library/react'
import * as React from 'react'
import { expect, onTestFinished, test, vi } from 'vitest'
import { AsyncProvider, createCache, createResource, useAsyncPool } from 'xstate-async-hooks'
import { createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { setUpPool } from './setUp'

const { Activity } = React

describeInBothModes('a pool, as things change around it', (mode) => {
  test('hears of an outage before it has a lane', async () => {
    onTestFinished(() => void window.dispatchEvent(new Event('online')))
    const pool = setUpPool(mode, { waitForOnline: true, environment: undefined })
    window.dispatchEvent(new Event('offline'))
    pool.run('a1')
    expect(pool.started()).toBe('')
    await act(async () => window.dispatchEvent(new Event('online')))
    expect(pool.started()).toBe('a1')
    await pool.finish('a1')
  })

  test('listens only while an option needs it and it is mounted', async () => {
    const pool = setUpPool(mode)
    const counts = [pool.environment.listenerCount()]
    for (const retry of [1, undefined, 1]) {
      pool.rerender({ retry })
      counts.push(pool.environment.listenerCount())
    }
    pool.unmount()
    await pool.advance(0)
    expect([...counts, pool.environment.listenerCount()]).toEqual([0, 1, 0, 1, 0])
  })

  test("patches the provider's present cache, from old lanes and new", async () => {
    const [first, second] = [createCache(), createCache()]
    const note = createResource('note', () => '')
    first.set(note(), 'first')
    second.set(note(), 'second')
    const task = createTestTask()
    let pool: any
    function Notes() {
      pool = useAsyncPool(task as any, {
        key: (name: any) => name,
        patches: (patch: any) => patch(note(), (text: string) => `${text}!`),
      })
      return null
    }
    const view = mode.render(<AsyncProvider cache={first} children={<Notes />} />)
    act(() => pool.run('old'))
    await act(async () => pool.cancel())
    view.rerender(<AsyncProvider cache={second} children={<Notes />} />)
    act(() => ['old', 'new'].forEach((name) => pool.run(name)))
    expect([first.read(note()).data, second.read(note()).data]).toEqual(['first', 'second!!'])
    act(() => pool.cancel())
  })

  test.each([[[]], [['a1']]])('is announced once to an inspector that comes after the calls %j', (calls) => {
    const pool = setUpPool(mode, { label: 'upload' })
    pool.run(...calls)
    const announced: string[] = []
    const inspect = (event: any) => event.type === '@xstate.actor' && announced.push(event.actorRef.id)
    pool.rerender({ inspect })
    pool.rerender({ inspect: (event: any) => inspect(event) })
    expect(announced).toEqual(['upload'])
  })

  test.skipIf(!Activity)("takes a child's call as it shows again, despite cancelOnUnmount", async () => {
    const task = vi.fn(() => 1)
    function Child({ run }: any) {
      React.useEffect(() => void run(), [run])
      return null
    }
    const Parent = () => <Child run={useAsyncPool(task, { cancelOnUnmount: true }).run} />
    const view = mode.render(<Activity mode="visible" children={<Parent />} />)
    await act(async () => view.rerender(<Activity mode="hidden" children={<Parent />} />))
    task.mockClear()
    await act(async () => view.rerender(<Activity mode="visible" children={<Parent />} />))
    expect(task).toHaveBeenCalledTimes(mode.strict ? 2 : 1)
  })
})
