import { act, fireEvent, screen } from '@testing-library/react'
import * as React from 'react'
import { afterEach, expect, test, vi } from 'vitest'
import { useFetch } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { runSample } from '../support/samples'

afterEach(() => void vi.unstubAllGlobals())

const submit = () => act(async () => document.querySelector('form').requestSubmit())

describeInBothModes('useFetch in a form', ({ render }) => {
  test.runIf(React.useActionState)("run, as its action, sends the form's fields", async () => {
    const fetch = vi.fn(async (_input, _init) => Response.json('ok'))
    function Note() {
      const { run } = useFetch('/notes', { method: 'POST', json: 'replaced', fetch })
      return (
        <form action={run}>
          <input name="text" defaultValue="Hello" />
        </form>
      )
    }
    render(<Note />)
    await submit()
    expect(fetch.mock.calls.map(([, { body, headers }]) => [[...body], [...headers]])).toEqual([
      [[['text', 'Hello']], []],
    ])
  })

  test.runIf(React.useActionState)("the guide's form shows each ending, and throws none", async () => {
    const fetch = vi.fn((_input, _init) => new Promise<Response>(() => {}))
    vi.stubGlobal('fetch', fetch)
    const { NewNote } = await runSample('guides/submitting-forms', 'function NewNote')
    render(<NewNote />)
    fireEvent.change(screen.getByLabelText('Note'), { target: { value: 'Hello' } })
    await submit()
    expect(fetch.mock.calls[0][1].body.get('text')).toBe('Hello')
    expect(screen.getByText('Save')).toHaveProperty('disabled', true)
    await act(async () => fireEvent.click(screen.getByText('Cancel')))
    expect(screen.getByRole('status').textContent).toBe('Cancelled')

    for (const [status, message] of [
      [500, 'Could not save'],
      [200, 'Saved'],
    ] as const) {
      fetch.mockResolvedValueOnce(Response.json({}, { status }))
      await submit()
      await screen.findByText(message)
    }
  })
})
