import { act, fireEvent, waitFor, within } from '@testing-library/react'
import { renderToString } from 'react-dom/server'
import { afterEach, expect, test, vi } from 'vitest'
import { AsyncProvider, createCircuitBreaker } from 'xstate-async-hooks'
import { useAsync, useAsyncCallback, useAsyncEffect, useAsyncPages, useFetch } from 'xstate-async-hooks'
import { AsyncDevtools, AsyncDevtoolsInProduction } from 'xstate-async-hooks/devtools'
import { createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'

vi.mock('elkjs/lib/elk.bundled.js', () => {
  throw new Error('Cannot find module elkjs')
})

afterEach(() => void vi.unstubAllEnvs())

const hosts = () => document.querySelectorAll('async-devtools')
const panel = () => within(hosts()[0]!.shadowRoot!.querySelector<HTMLElement>('.devtools')!)
const labels = () => [...hosts()[0]!.shadowRoot!.querySelectorAll('.actor .name')].map((name) => name.textContent)
const patiently = { timeout: 20_000 }
const never = () => new Promise<never>(() => {})

function Profile() {
  return <p>{useAsync(never, [], { label: 'profile' }).status}</p>
}

describeInBothModes('AsyncDevtools', ({ render }) => {
  test('lists a call site once, in one panel, beside another inspector', async () => {
    const inspect = vi.fn()
    render(
      <AsyncProvider inspect={inspect}>
        <AsyncDevtools defaultOpen>
          <Profile />
        </AsyncDevtools>
      </AsyncProvider>,
    )
    await waitFor(() => expect(labels()).toEqual(['profile']), patiently)
    expect(hosts()).toHaveLength(1)
    expect(inspect.mock.calls.filter(([{ type }]) => type === '@xstate.actor')).toHaveLength(1)
  })

  test('names an actor that has no label, and shows a breaker that was made outside', async () => {
    const breaker = createCircuitBreaker()
    const loadTeam = (_: unknown, _name: string) => never()
    function App() {
      useAsync((_, _id) => never(), [7])
      useAsync(loadTeam, ['red'])
      useFetch('http://127.0.0.1/api/me', { fetch: never })
      useAsyncEffect(never, [])
      useAsyncPages(never, [], { firstPage: 1, nextPage: () => null })
      useAsyncCallback(() => never(), { breaker })
      useAsyncCallback(loadTeam)
      return null
    }
    render(
      <AsyncDevtools defaultOpen>
        <App />
      </AsyncDevtools>,
    )
    const expected = ['read(7)', 'loadTeam("red")', 'GET http://127.0.0.1/api/me', 'effect', 'pages', 'write']
    await waitFor(() => expect(labels()).toEqual([...expected, 'breaker', 'loadTeam']), patiently)
  })

  test('without elkjs it says what to install, and the rest works', async () => {
    const { container } = render(
      <AsyncDevtools defaultOpen>
        <Profile />
      </AsyncDevtools>,
    )
    await panel().findByText('npm install --save-dev elkjs', {}, patiently)
    panel().getByText('The state is active.running')
    fireEvent.click(panel().getByText('Cancel'))
    await panel().findByText('The state is settled.cancelled', {}, patiently)
    expect(container.textContent).toBe('cancelled')

    fireEvent.click(panel().getByLabelText('Show all states'))
    const chart = panel().getByRole('img', { name: 'Statechart, in settled.cancelled' })
    within(chart).getByText('awaitingLayers')
    panel().getByText('In settled.cancelled')
  })

  test('unmounting removes the panel and lets a held write go on', async () => {
    const task = createTestTask()
    let run!: () => void
    function App() {
      run = useAsyncCallback(task).run
      return null
    }
    const { unmount } = render(
      <AsyncDevtools defaultOpen>
        <App />
      </AsyncDevtools>,
    )
    fireEvent.click(await panel().findByText('Hold', {}, patiently))
    await act(async () => run())
    expect(task.calls).toHaveLength(0)
    await act(async () => unmount())
    expect(hosts()).toHaveLength(0)
    await waitFor(() => expect(task.calls).toHaveLength(1), patiently)
  })

  test('in production it renders only its children, unless the app opts in', () => {
    vi.stubEnv('NODE_ENV', 'production')
    expect(render(<AsyncDevtools defaultOpen>app</AsyncDevtools>).container.innerHTML).toBe('app')
    expect(hosts()).toHaveLength(0)
    render(<AsyncDevtoolsInProduction>app</AsyncDevtoolsInProduction>)
    expect(hosts()).toHaveLength(1)
  })
})

test('on the server it renders only its children', () => {
  expect(
    renderToString(
      <AsyncDevtools defaultOpen>
        <Profile />
      </AsyncDevtools>,
    ),
  ).toBe('<p>pending</p>')
})
