import { act } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { expect, test } from 'vitest'
import { AsyncProvider, useResource } from 'xstate-async-hooks'
import { useOutbox, type Outbox } from 'xstate-async-hooks/sync'
import { describeInBothModes } from '../../support/modes'
import { setUp } from './setUp'

function Unsent({ outbox }: { outbox: Outbox }) {
  return <p>{useOutbox(outbox).map(({ args, status }) => `${args[0]} ${status}`)}</p>
}

describeInBothModes('useOutbox', ({ render }) => {
  test("lists another tab's call for as long as its layer is pending", async () => {
    const { open } = setUp()
    const [a, b] = [await open(), await open()]
    function Notes() {
      const { data, isOptimistic } = useResource(b.notes())
      return <p>{`${data.join()}${isOptimistic ? '?' : ''}|`}</p>
    }
    const { container } = render(
      <AsyncProvider cache={b.cache}>
        <Notes />
        <Unsent outbox={b.outbox} />
      </AsyncProvider>,
    )
    await act(() => a.run('Fern'))
    expect(container.textContent).toBe('Fern?|Fern sending')
    await act(() => a.accept())
    expect(container.textContent).toBe('Fern|')
  })
})

test('a server renders no calls, so that its HTML fits any browser', async () => {
  const { run, outbox } = await setUp().open()
  await run('Fern')
  expect(renderToString(<Unsent outbox={outbox} />)).toBe('<p></p>')
})
