import { act } from '@testing-library/react'
import { startTransition, Suspense, useState } from 'react'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, useAsync, useAsyncCallback, useAsyncEffect } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { settle } from './harness'

describeInBothModes('beside a sibling that suspends', (mode) => {
  /** The sibling suspends while the id is `slowId`, until `release`. */
  function mountPage(slowId: number, useHook) {
    const environment = createTestEnvironment()
    const task = createTestTask()
    const inspect = vi.fn()
    let open, setId, result
    let gate = new Promise((resolve) => (open = resolve))

    function Sibling({ id }) {
      if (id === slowId && gate) throw gate
      return null
    }
    function CallSite({ id }) {
      result = useHook(task, id)
      return `${id}: ${result.data ?? result.status}`
    }
    function Page() {
      const [id, set] = useState(1)
      setId = set
      return (
        <Suspense fallback="fallback">
          <CallSite id={id} />
          <Sibling id={id} />
        </Suspense>
      )
    }
    const view = mode.render(
      <AsyncProvider environment={environment} inspect={inspect}>
        <Page />
      </AsyncProvider>,
    )
    return {
      environment,
      calls: task.calls,
      unmount: view.unmount,
      text: () => view.container.textContent,
      result: () => result,
      actorCount: () => inspect.mock.calls.filter(([{ type }]) => type === '@xstate.actor').length,
      setId: (id) => act(async () => setId(id)),
      transitionTo: (id) => act(async () => startTransition(() => setId(id))),
      release: () => act(async () => open((gate = undefined))),
    }
  }
  const useRead = (task, id) => useAsync(task, [id], { retry: 1 })

  test('a first render that is thrown away calls nothing, and no inspector hears of it', async () => {
    const page = mountPage(1, useRead)
    await settle()
    expect([page.calls.length, page.actorCount(), page.environment.listenerCount()]).toEqual([0, 0, 0])
    await page.release()
    await page.calls[0].resolve('one')
    expect([page.text(), page.calls.length, page.actorCount()]).toEqual(['1: one', 1, 1])
  })

  test('new args in a transition run only when it commits; until then the old run goes on and shows', async () => {
    const page = mountPage(2, useRead)
    await page.transitionTo(2)
    await page.calls[0].resolve('one')
    expect([page.text(), page.calls.length]).toEqual(['1: one', 1])
    await page.release()
    expect(page.text()).toBe('2: pending')
    expect(page.calls.map(({ args }) => args)).toEqual([[1], [2]])
  })

  test('a transition that is abandoned leaves no trace', async () => {
    const page = mountPage(2, useRead)
    await page.calls[0].resolve('one')
    await page.transitionTo(2)
    await page.setId(1)
    await page.release()
    expect([page.text(), page.calls.length]).toEqual(['1: one', 1])
  })

  test('a retry during a transition uses the committed closure', async () => {
    const page = mountPage(2, (task, id) => useAsync((context) => task(context, id), [], { retry: 1 }))
    await page.calls[0].reject('down')
    await page.transitionTo(2)
    await page.environment.advance(1000)
    expect(page.calls.map(({ args }) => args)).toEqual([[1], [1]])
  })

  test('a write during a transition goes to the record that is on screen', async () => {
    const page = mountPage(2, (task, id) => useAsyncCallback((context) => task(context, id)))
    const { run } = page.result()
    await page.transitionTo(2)
    run()
    expect(page.calls.map(({ args }) => args)).toEqual([[1]])
  })

  test('an effect is not cleaned up by a transition that has not committed', async () => {
    const cleanup = vi.fn()
    const page = mountPage(2, (task, id) => useAsyncEffect(task, [id]))
    await page.calls[0].resolve(cleanup)
    await page.transitionTo(2)
    expect(cleanup).not.toHaveBeenCalled()
    await page.release()
    expect(cleanup).toHaveBeenCalledOnce()
  })

  test('a fallback that covers a mounted read does not abort or repeat it', async () => {
    const page = mountPage(2, (task) => useAsync(task, []))
    await page.setId(2)
    expect(page.text()).toContain('fallback')
    await page.calls[0].resolve('data')
    await page.release()
    expect(page.text()).toBe('2: data')
    expect(page.calls).toMatchObject([{ signal: { aborted: false } }])
  })

  test('unmounting under a fallback aborts the read', async () => {
    const page = mountPage(2, useRead)
    await page.setId(2)
    page.unmount()
    await settle()
    expect(page.calls).toMatchObject([{ signal: { aborted: true } }])
    expect(page.environment.listenerCount()).toBe(0)
  })
})
