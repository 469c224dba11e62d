import { renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'
import { AsyncProvider, dehydrate, hydrate, Hydrate, useResource, useSuspenseResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { serverCache } from './hydrationParts'
import { setUp } from './setup'
import { muteErrors } from './setUpCache'

describeInBothModes('the time of the data of an entry', ({ render, strict }) => {
  test.each(['<Hydrate>', 'hydrate'])('is the same in the HTML and in the only render, with %s', async (way) => {
    const errors = muteErrors()
    const { user, cache, advance } = setUp({ staleTime: Infinity })
    const server = serverCache({ 1: 'Ada' })
    const state = dehydrate(server)
    let renders = 0
    function Age() {
      const { updatedAt, pollCount, isPlaceholder } = useResource(user(1))
      renders++
      return `${updatedAt} ${pollCount} ${isPlaceholder}`
    }
    const page = way === 'hydrate' ? <Age /> : <Hydrate state={state} children={<Age />} />
    const container = document.createElement('div')
    container.innerHTML = renderToString(<AsyncProvider cache={server}>{page}</AsyncProvider>)
    expect(container.textContent).toBe('0 0 false')

    await advance(500)
    if (way === 'hydrate') hydrate(cache, state)
    renders = 0
    render(<AsyncProvider cache={cache}>{page}</AsyncProvider>, { container, hydrate: true })
    await advance()
    expect([container.textContent, renders, errors.mock.calls]).toEqual(['0 0 false', strict ? 2 : 1, []])
  })

  test('is not in the HTML of a hook that suspends, since each side may load for itself', async () => {
    const errors = muteErrors()
    const { user, cache, advance } = setUp({ staleTime: Infinity })
    const Age = () => `${useSuspenseResource(user(1)).updatedAt}`
    const container = document.createElement('div')
    container.innerHTML = renderToString(<AsyncProvider cache={serverCache({ 1: 'Ada' })} children={<Age />} />)
    await advance(500)
    cache.set(user(1), 'Ada')
    render(<AsyncProvider cache={cache} children={<Age />} />, { container, hydrate: true })
    expect([container.textContent, errors.mock.calls]).toEqual(['500', []])
  })
})

test('restored data has its own time before anybody watches it', async () => {
  const { user, cache, advance } = setUp()
  await advance(500)
  hydrate(cache, dehydrate(serverCache({ 1: 'Ada' })))
  expect(cache.read(user(1))).toMatchObject({ data: 'Ada', updatedAt: 0 })
})
