import { RouterProvider } from '@tanstack/react-router'
import { act, screen } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, createCache, createResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { runSample } from '../support/samples'

const page = 'guides/using-a-router'
const apps = {
  'React Router': async (given) => (await runSample(page, 'createBrowserRouter', given)).app,
  'TanStack Router': async (given) => {
    const { router } = await runSample(page, 'createRootRoute', given)
    return (
      <AsyncProvider cache={given.cache}>
        <RouterProvider router={router} />
      </AsyncProvider>
    )
  },
}

describeInBothModes("the guide's loader", ({ render }) => {
  test.each(Object.keys(apps))('for %s loads once, and its page follows the cache', async (name) => {
    vi.spyOn(window, 'scrollTo').mockImplementation(() => {})
    history.replaceState(null, '', '/issues/7')
    const task = vi.fn(async (_, id: string) => ({ title: `Issue ${id}` }))
    const issue = createResource('issue', task, { staleTime: 60_000 })
    const cache = createCache()
    const app = await apps[name]({ cache, issue })
    await act(async () => render(app))

    await screen.findByText('Issue 7')
    await act(async () => cache.set(issue('7'), { title: 'Renamed' }))
    expect(screen.getByRole('heading').textContent).toBe('Renamed')
    expect(task).toHaveBeenCalledOnce()
  })
})
