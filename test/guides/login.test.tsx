import { act, fireEvent, screen } from '@testing-library/react'
import * as React from 'react'
import { afterEach, expect, test, vi } from 'vitest'
import { AsyncProvider, createResource, HttpError, useResource } from 'xstate-async-hooks'
import { describeInBothModes } from '../support/modes'
import { runSample } from '../support/samples'

afterEach(() => void vi.unstubAllGlobals())

const page = 'guides/logging-in-and-out'
const submit = () => act(async () => document.querySelector('form').requestSubmit())

describeInBothModes("the guide's session", ({ render }) => {
  /** Each answer is a token, or the status of a refusal. */
  async function start(...answers: (string | number)[]) {
    const paths = []
    vi.stubGlobal('fetch', async (path) => {
      const answer = answers[paths.push(path) - 1]
      return typeof answer === 'number' ? new Response(null, { status: answer }) : Response.json({ token: answer })
    })
    const { cache, session } = await runSample(page, 'withTokenRefresh')
    const { Session } = await runSample(page, 'function Session', { session })
    const tokens = []
    const inbox = createResource('inbox', async () => {
      tokens.push(session.token)
      if (session.token === 'expired') throw new HttpError(401)
      return `Mail of ${session.token}`
    })
    const Inbox = () => <p>{useResource(inbox()).data}</p>
    render(
      <AsyncProvider cache={cache}>
        <Session>
          <Inbox />
        </Session>
      </AsyncProvider>,
    )
    await submit()
    return { cache, inbox, paths, tokens }
  }
  const withActions = test.runIf(React.useActionState)

  withActions('asks for no new token after a wrong password', async () => {
    const { paths } = await start(401)
    await screen.findByText('Try again')
    expect(paths).toEqual(['/api/login'])
  })

  withActions('renews a token that has expired', async () => {
    const { tokens } = await start('expired', 'ada')
    await screen.findByText('Mail of ada')
    expect(tokens).toEqual(['expired', 'ada'])
  })

  withActions('logs out when the token cannot be renewed', async () => {
    const { paths, tokens } = await start('expired', 401)
    await vi.waitFor(() => expect(paths).toEqual(['/api/login', '/api/token']))
    await screen.findByText('Log in')
    expect(tokens).toEqual(['expired'])
  })

  withActions('leaves nothing for the next user, and loads nothing in between', async () => {
    const { cache, inbox, tokens } = await start('ada', 'bob')
    await screen.findByText('Mail of ada')
    await act(async () => fireEvent.click(screen.getByText('Log out')))
    expect(cache.read(inbox())?.data).toBeUndefined()
    await submit()
    await screen.findByText('Mail of bob')
    expect(tokens).toEqual(['ada', 'bob'])
  })
})
