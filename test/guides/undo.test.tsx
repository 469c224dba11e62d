import { act, fireEvent, screen } from '@testing-library/react'
import { expect, test, vi } from 'vitest'
import { AsyncProvider, createCache, createResource, useResource } from 'xstate-async-hooks'
import { createTestEnvironment } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { runSample } from '../support/samples'

describeInBothModes("the guide's undo", ({ render }) => {
  test('gives each row its own window', async () => {
    const environment = createTestEnvironment()
    const tags = createResource('tags', () => ['a', 'b', 'c'])
    const deleteTag = vi.fn()
    const { useDeleteTag } = await runSample('guides/extending-the-chart', 'useDeleteTag', { tags, deleteTag })
    let remove
    function Tags() {
      const hook = useDeleteTag()
      remove = hook.remove
      return [<output key="">{useResource(tags()).data}</output>, hook.toasts]
    }
    render(
      <AsyncProvider cache={createCache({ environment })} environment={environment}>
        <Tags />
      </AsyncProvider>,
    )
    await screen.findByText('abc')

    await act(async () => ['a', 'b'].forEach((tag) => remove(tag)))
    expect(document.body.textContent).toBe('cKeep aKeep b')
    await act(async () => fireEvent.click(screen.getByText('Keep a')))
    await act(() => environment.advance(8000))
    expect(document.body.textContent).toBe('ac')
    expect(deleteTag.mock.calls).toEqual([['b']])
  })
})
