import { act } from '@testing-library/react'
import { Suspense } from 'react'
import { expect, test } from 'vitest'
import { AsyncProvider, dehydrate, Hydrate, useSuspenseResources } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { serverCache } from './hydrationParts'
import { renderStream, textOf } from './serverHtml'
import { Boundary, setUp } from './setup'
import { muteErrors } from './setUpCache'

const Names = ({ of, options }: any) => `[${useSuspenseResources<any>(of, options).map(({ data }: any) => data)}]`

const page = (keys: unknown, options?: object) => (
  <Boundary>
    <Suspense fallback="waiting">
      <Names of={keys} options={options} />
    </Suspense>
  </Boundary>
)

describeInBothModes('useSuspenseResources', ({ render }) => {
  test('loads side by side, once each, however far apart the answers are', async () => {
    const { user, task, wrapper, resolve, advance } = setUp({ gcTime: 0 }, { maxEntries: 0 })
    const { container } = render(page([user(1), user(2), user(1)]), { wrapper })
    expect(task.calls.map(({ args }) => args)).toEqual([[1], [2]])
    await resolve(1, 'Grace')
    await advance(5000)
    expect(container.textContent).toBe('waiting')
    await resolve(0, 'Ada')
    await advance(5000)
    expect([container.textContent, task.calls.length]).toEqual(['[Ada,Grace,Ada]', 2])
  })

  test('throws a failure without waiting for the others', async () => {
    muteErrors()
    const { user, task, wrapper, reject } = setUp()
    const { container } = render(page([user(1), user(2)]), { wrapper })
    await reject(1, 'boom')
    expect([container.textContent, task.calls.length]).toEqual(['caught boom', 2])
  })

  test('follows its entries, and suspends again for a new key or a clear', async () => {
    const { user, cache, wrapper, resolve, advance } = setUp({ staleTime: Infinity })
    const options = { select: (name: string) => name.toUpperCase() }
    const { container, rerender } = render(page([]), { wrapper })
    expect(container.textContent).toBe('[]')
    rerender(page([user(1)], options))
    await resolve(0, 'Ada')
    act(() => cache.set(user(1), 'Grace'))
    expect(container.textContent).toBe('[GRACE]')
    await act(async () => cache.clear())
    await advance()
    expect(container.textContent).toBe('waiting')
    await resolve(1, 'Edith')
    expect(container.textContent).toBe('[EDITH]')
  })

  test('loads only what a <Hydrate> lacks', async () => {
    const { user, task, wrapper, resolve } = setUp({ staleTime: Infinity })
    const state = dehydrate(serverCache({ 1: 'Ada' }))
    const { container } = render(<Hydrate state={state}>{page([user(1), user(2)])}</Hydrate>, { wrapper })
    await resolve(0, 'Grace')
    expect([container.textContent, task.calls.length]).toEqual(['[Ada,Grace]', 1])
  })

  test('throws for a select that throws, and for what is no list of keys', () => {
    muteErrors()
    const { user, cache, wrapper } = setUp()
    cache.set(user(1), 'Ada')
    const textFor = (...args: Parameters<typeof page>) => render(page(...args), { wrapper }).container.textContent
    expect(textFor([user(1)], { select: JSON.parse })).toMatch(/caught SyntaxError/)
    expect(textFor(user(1))).toMatch(/"keys" must be/)
    expect(textFor([null])).toMatch(/"key" must be/)
  })
})

test('a server loads them side by side too', async () => {
  const { user, task } = setUp()
  const { shell, rest } = renderStream(
    <main>
      <AsyncProvider cache={serverCache()}>{page([user(1), user(2)])}</AsyncProvider>
    </main>,
  )
  expect([textOf(await shell), task.calls.length]).toEqual(['waiting', 2])
  await Promise.all([task.calls[0].resolve('Ada'), task.calls[1].resolve('Grace')])
  expect(textOf(await rest)).toBe('[Ada,Grace]')
})
