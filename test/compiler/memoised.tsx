// Only `npm run test:compiler` runs this. The other tests there mean something only if it passes.
import { act, cleanup, render, renderHook } from '@testing-library/react'
import { afterEach, expect, test } from 'vitest'
import { useAsync, useAsyncCallback, useAsyncPages, useAsyncPool } from 'xstate-async-hooks'
import { createTestTask } from 'xstate-async-hooks/testing'

afterEach(cleanup)

const isCompiled = (component: unknown): boolean => String(component).includes('$[0]')

test('a callback that calls a hook is compiled, as those of the other tests are', () => {
  const task = createTestTask()
  const { result, rerender } = renderHook(() => ({ run: useAsyncCallback(task).run }))
  const first = result.current
  rerender()
  expect(result.current).toBe(first)
})

test('matches updates the page: as a method, on its own, in a child and in a pool', async () => {
  const task = createTestTask()
  function Child({ write }) {
    'use memo'
    return <>{[write.matches('running')].join()}</>
  }
  function Page() {
    const write = useAsyncCallback(task)
    const { matches } = useAsync(task, [])
    const pool = useAsyncPool(task)
    return (
      <button onClick={() => (write.run(), pool.run())}>
        <Child write={write} /> {[write.matches('running'), matches('running'), pool.matches(1, 'running')].join(' ')}
      </button>
    )
  }
  expect([Page, Child].map(isCompiled)).toEqual([true, true])
  const button = render(<Page />).getByRole('button')
  expect(button.textContent).toBe('false false true false')
  act(() => button.click())
  expect(button.textContent).toBe('true true true true')
  for (const call of task.calls) await act(() => call.resolve('done'))
  expect(button.textContent).toBe('false false false false')
})

test('fields that a memoised function reads update the page', async () => {
  const task = createTestTask<number, [number]>()
  const describe = (pages) => [pages.data, pages.hasMore, pages.isLoadingMore, pages.progress].join('|')
  function List() {
    const pages = useAsyncPages(task, [], { firstPage: 1, nextPage: (last) => (last < 2 ? 2 : null) })
    return <button onClick={pages.loadMore}>{[describe(pages)]}</button>
  }
  expect(isCompiled(List)).toBe(true)
  const button = render(<List />).getByRole('button')
  await act(() => task.calls[0].resolve(1))
  act(() => button.click())
  act(() => task.calls[1].progress(0.5))
  expect(button.textContent).toBe('1|true|true|0.5')
  await act(() => task.calls[1].resolve(2))
  expect(button.textContent).toMatch(/^1,2\|false\|false/)
})
