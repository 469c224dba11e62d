import { act, fireEvent, screen } from '@testing-library/react'
import * as React from 'react'
import { afterEach, expect, test, vi } from 'vitest'
import { describeInBothModes } from '../support/modes'
import { runSample } from '../support/samples'
import { replyJson, startServer } from '../support/server'
import { sendFetchTo } from './sendFetchTo'

afterEach(() => void vi.unstubAllGlobals())

const submit = () => act(async () => document.querySelector('form').requestSubmit())

describeInBothModes("the guide's form", ({ render }) => {
  test.runIf(React.useActionState)('keeps the text when the server refuses, and leaves after a save', async () => {
    const server = await startServer(replyJson('That title is taken.', 422), replyJson({ id: 7 }))
    sendFetchTo(server)
    const open = vi.fn()
    const { NewIssue } = await runSample('guides/submitting-forms', 'function NewIssue')
    render(<NewIssue open={open} />)

    fireEvent.change(screen.getByLabelText('Title'), { target: { value: 'Fern' } })
    await submit()
    await screen.findByText('That title is taken.')
    expect(screen.getByLabelText('Title')).toHaveProperty('value', 'Fern')

    await submit()
    await vi.waitFor(() => expect(open.mock.calls).toEqual([[7]]))
    expect(server.requests.map(({ body }) => body)).toEqual(Array(2).fill('{"title":"Fern"}'))
  })
})
