import { act, waitFor } from '@testing-library/react'
import { Fragment, StrictMode, Suspense, type ReactNode } from 'react'
import { hydrateRoot } from 'react-dom/client'
import { beforeEach, expect, onTestFinished, test, vi } from 'vitest'
import { AsyncProvider, createResource, dehydrate, hydrate, Hydrate, type Cache } from 'xstate-async-hooks'
import { createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { List, Plain, serverCache, Suspending } from './hydrationParts'
import { renderStream } from './serverHtml'
import { setUp } from './setup'
import { muteErrors } from './setUpCache'

describeInBothModes("taking over a server's HTML", ({ strict }) => {
  const Root = strict ? StrictMode : Fragment
  const app = (cache: Cache, page: ReactNode) => (
    <Root>
      <AsyncProvider cache={cache}>
        <main>{page}</main>
      </AsyncProvider>
    </Root>
  )

  // React warns of a context that two renderers have used, which only a test does.
  let logged: ReturnType<typeof muteErrors>
  beforeEach(() => void (logged = muteErrors()))

  /** Hydrates HTML, and fails the test on any mismatch. */
  async function takeOver(html: string, page: ReactNode) {
    const container = document.body.appendChild(document.createElement('div'))
    container.innerHTML = html
    const onRecoverableError = vi.fn()
    const root = await act(async () => hydrateRoot(container, page, { onRecoverableError }))
    onTestFinished(() => {
      const messages = logged.mock.calls.filter(([message]) => !/multiple renderers/.test(message))
      act(() => root.unmount())
      container.remove()
      expect([onRecoverableError.mock.calls, messages]).toEqual([[], []])
    })
    return { container, shown: () => container.querySelector('main')!.textContent }
  }

  test.each(['<Hydrate>', 'hydrate'])('with %s, the HTML is matched first, and other data follows', async (way) => {
    const { user, cache, task, advance } = setUp({ staleTime: Infinity })
    const server = serverCache({ 1: 'Ada', 2: 'old' })
    const state = dehydrate(server)
    const hooks = [1, 2, 3].map((id) => (
      <p key={id}>
        <Plain of={user(id)} />
        <List of={user(id)} />
        {id < 3 && <Suspending of={user(id)} />}
      </p>
    ))
    const page = way === 'hydrate' ? hooks : <Hydrate state={state}>{hooks}</Hydrate>
    const html = await renderStream(app(way === 'hydrate' ? server : serverCache(), page)).shell
    expect(html.match(/\[.*?]/g)!.join('')).toBe('[Ada][Ada][Ada][old][old][old][pending…][pending]')

    await advance(10)
    cache.set(user(2), 'new')
    cache.set(user(3), 'stored')
    if (way === 'hydrate') hydrate(cache, state)
    const { shown } = await takeOver(html, app(cache, page))
    expect([shown(), task.calls.length]).toEqual(['[Ada][Ada][Ada][new][new][new][stored][stored]', 0])
  })

  test('a cache that fills before a streamed boundary hydrates causes no mismatch', async () => {
    const { user, cache, task, resolve } = setUp({ staleTime: Infinity })
    const slowTask = createTestTask<string, []>()
    const slow = createResource('slow', slowTask, { staleTime: Infinity })
    const page = (
      <>
        <Plain of={user(1)} />
        <Suspense fallback="waiting">
          <Suspending of={slow()} />
          <Plain of={user(1)} />
          <List of={user(1)} />
        </Suspense>
      </>
    )
    const server = serverCache()
    const stream = renderStream(app(server, page))
    const shell = await stream.shell
    await slowTask.calls[0].resolve('late')
    const rest = await stream.rest
    expect((shell + rest).match(/\[pending…?]/g)).toEqual(['[pending…]', '[pending…]', '[pending]'])

    // React gives up on a boundary that is still open when the document has loaded.
    vi.spyOn(document, 'readyState', 'get').mockReturnValue('loading')
    const { container, shown } = await takeOver(shell, app(cache, page))
    await resolve(0, 'Ada')
    expect(shown()).toBe('[Ada]waiting')
    hydrate(cache, dehydrate(server))
    container.insertAdjacentHTML('beforeend', rest)
    // Inserted scripts do not run, and new ones do.
    for (const script of container.querySelectorAll('script')) {
      script.replaceWith(Object.assign(document.createElement('script'), { text: script.text }))
    }
    await waitFor(() => expect(shown()).toBe('[Ada][late][Ada][Ada]'), { timeout: 30_000 })
    expect([task.calls.length, slowTask.calls.length]).toEqual([1, 1])
  }, 60_000)
})
