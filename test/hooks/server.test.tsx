import { act } from '@testing-library/react'
import { StrictMode, Fragment } from 'react'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, useAsync, useAsyncCallback, useAsyncEffect } from 'xstate-async-hooks'
import { createTestEnvironment, createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'

describeInBothModes('server rendering', ({ strict }) => {
  const Root = strict ? StrictMode : Fragment

  function createApp() {
    const environment = createTestEnvironment()
    const task = createTestTask()
    const inspect = vi.fn()
    function Page() {
      return [
        useAsync(task, ['read'], { poll: 100, timeout: 100, loadingDelay: 10, reloadOnFocus: true }),
        useAsync(task, null),
        useAsync(task, ['seeded'], { initialData: 'seed', reloadOnMount: false }),
        useAsyncCallback(task),
        useAsyncEffect(task, []),
      ]
        .map(({ status, data }) => data ?? status)
        .join(' ')
    }
    const app = (
      <Root>
        <AsyncProvider environment={environment} inspect={inspect}>
          <Page />
        </AsyncProvider>
      </Root>
    )
    return { app, environment, calls: task.calls, inspect }
  }

  test('1,000 renders show the first state, and call, time, listen to and log nothing', async () => {
    const logged = vi.spyOn(console, 'error')
    const { app, environment, calls, inspect } = createApp()
    const pages = new Set(Array.from({ length: 1000 }, () => renderToString(app)))
    await environment.advance()
    expect([...pages]).toEqual(['pending idle seed idle pending'])
    expect([calls.length, environment.pendingTimers(), environment.listenerCount()]).toEqual([0, 0, 0])
    expect(inspect).not.toHaveBeenCalled()
    expect(logged).not.toHaveBeenCalled()
  }, 60_000)

  test('the page hydrates with no mismatch, and each task is then called once', async () => {
    const container = document.createElement('div')
    container.innerHTML = renderToString(createApp().app)
    const { app, calls } = createApp()
    const onRecoverableError = vi.fn()
    const root = await act(async () => hydrateRoot(container, app, { onRecoverableError }))
    await calls[0].resolve('loaded')
    expect(container.textContent).toBe('loaded idle seed idle pending')
    expect(calls.map(({ args }) => args)).toEqual([['read'], []])
    expect(onRecoverableError).not.toHaveBeenCalled()
    act(() => root.unmount())
  })
})
