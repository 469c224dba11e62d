import { fireEvent, screen } from '@testing-library/react'
import { afterEach, describe, expect, test, vi } from 'vitest'
import { describeInBothModes } from '../support/modes'
import { runSample } from '../support/samples'
import { replyJson, startServer } from '../support/server'
import { sendFetchTo } from './sendFetchTo'

afterEach(() => void vi.unstubAllGlobals())

describeInBothModes("the tutorial's list", ({ render }) => {
  test('shows a new name at once, and takes it back when the server refuses', async () => {
    const list = replyJson([{ id: 1, name: 'Fern' }])
    const server = await startServer(list, () => {}, list)
    sendFetchTo(server)
    const { Rename } = await runSample('tutorial', 'export function Rename')
    const { Plants } = await runSample('tutorial', 'export function Plants', { Rename })
    render(<Plants query="f" />)

    fireEvent.keyDown(await screen.findByLabelText('New name'), { key: 'Enter', target: { value: 'Ivy' } })
    expect(screen.getByRole('listitem').textContent).toBe('Ivy ')
    replyJson({}, 403)(await server.received(1), 1)
    await screen.findByRole('alert')
    expect(screen.getByRole('listitem').textContent).toBe('Fern The name was not saved.')
  })
})

describe("the tutorial's test", () => runSample('tutorial', 'withUndo'))
