import { act } from '@testing-library/react'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createResource, dehydrate, hydrate, Hydrate, useResource, useSuspenseResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { Plain, serverCache } from './hydrationParts'
import { setUp } from './setup'
import { muteErrors } from './setUpCache'

describeInBothModes('<Hydrate>', ({ render }) => {
  test.each([
    [Infinity, 0],
    [0, 1],
  ])('gives children data in their first render, and with staleTime %d makes %d calls', async (staleTime, calls) => {
    const { user, task, wrapper, advance } = setUp({ staleTime })
    const seen = new Set()
    const Child = () => void seen.add(useResource(user(1)).data).add(useSuspenseResource(user(1)).data)
    render(<Hydrate state={dehydrate(serverCache({ 1: 'Ada' }))} children={<Child />} />, { wrapper })
    await advance()
    expect([[...seen], task.calls.length]).toEqual([['Ada'], calls])
  })

  test('new text reaches watchers outside it too, and old text undoes nothing', async () => {
    const errors = muteErrors()
    const { user, cache, wrapper, advance } = setUp({ staleTime: Infinity })
    const server = setUp()
    const page = (state?: string) => [<Plain key="a" of={user(1)} />, <Hydrate key="b" state={state} />]
    cache.set(user(1), 'first')
    const { container, rerender } = render(page(), { wrapper })
    await Promise.all([advance(10), server.environment.advance(5)])
    server.cache.set(user(1), 'second')
    rerender(page(dehydrate(server.cache)))
    expect(container.textContent).toBe('[second]')
    rerender(page(dehydrate(serverCache({ 1: 'older' }))))
    expect(container.textContent).toBe('[second]')
    expect(errors).not.toHaveBeenCalled()
  })

  test.each([
    ['holds older data that is fresh', (cache, key) => cache.set(key, 'old')],
    ['has no data, and no load', (cache, key) => cache.subscribe(key, () => {})],
  ])('a new child shows its data from the first render, if the entry %s', async (_, prepare) => {
    const { user, cache, wrapper, advance } = setUp({ staleTime: Infinity })
    const server = setUp()
    prepare(cache, user(1))
    if (cache.read(user(1))?.data) render(<Plain of={user(1)} />, { wrapper })
    await Promise.all([advance(10), server.environment.advance(5)])
    server.cache.set(user(1), 'new')
    const seen = new Set()
    const Child = () => void seen.add(useResource(user(1)).data)
    render(<Hydrate state={dehydrate(server.cache)} children={<Child />} />, { wrapper })
    expect([...seen]).toEqual(['new'])
  })

  test('does not bring data back after clear', async () => {
    const { user, cache, wrapper } = setUp({ staleTime: Infinity })
    const state = dehydrate(serverCache({ 1: 'Ada' }))
    const page = () => <Hydrate state={state} children={<Plain of={user(1)} />} />
    const { container, rerender } = render(page(), { wrapper })
    await act(async () => cache.clear())
    rerender(page())
    expect(container.textContent).toBe('[pending…]')
  })

  test('damaged text is reported, and the children load for themselves', () => {
    const errors = muteErrors()
    const { user, task, wrapper } = setUp()
    const { container } = render(<Hydrate state="{" children={<Plain of={user(1)} />} />, { wrapper })
    expect([container.textContent, task.calls.length]).toEqual(['[pending…]', 1])
    expect(errors.mock.calls[0][0]).toMatch(/could not be loaded/)
  })
})

test('whatever names, keys and data hold, the text stays inside its <script>, as JSON and as a string', () => {
  const piece = fc.constantFrom(
    ...'</script> </SCRIPT <script> <!-- --> ]]> &lt; " \' \\ \u2028 \r \0 \ud800'.split(' '),
  )
  const text = fc.array(piece, { minLength: 1, maxLength: 6 }).map((pieces) => pieces.join(''))
  fc.assert(
    fc.property(text, text, text, (name, argument, value) => {
      const key = createResource(name, (_, _argument: string): unknown => null)(argument)
      const [server, first, second] = [setUp().cache, setUp().cache, setUp().cache]
      server.set(key, { [value]: value })
      const state = dehydrate(server)
      const html = `<script>${state}</script><script>return ${JSON.stringify(state)}</script><p>end</p>`
      const page = new DOMParser().parseFromString(html, 'text/html')
      expect([page.scripts.length, page.body.innerHTML]).toEqual([2, '<p>end</p>'])
      hydrate(first, page.scripts[0].textContent)
      hydrate(second, new Function(page.scripts[1].textContent!)())
      for (const cache of [first, second]) expect(cache.read(key)?.data).toEqual({ [value]: value })
    }),
    { seed: 5, numRuns: 150 },
  )
}, 60_000)
