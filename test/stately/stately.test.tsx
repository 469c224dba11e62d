import { createBrowserInspector } from '@statelyai/inspect'
import { act, fireEvent } from '@testing-library/react'
import { createMachine } from 'xstate'
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest'
import { AsyncProvider, connectStately, createRequest, requestMachine } from 'xstate-async-hooks'
import { useAsync, useAsyncCallback, useAsyncPool } from 'xstate-async-hooks'
import { withConfirmation, withTokenRefresh } from 'xstate-async-hooks/recipes'
import { describeInBothModes } from '../support/modes'
import { runSample } from '../support/samples'

// Stately converts each event when the browser is idle. Here that is when a test asks, so a throw fails the test.
let idleWork: (() => void)[]
const becomeIdle = () => idleWork.splice(0).forEach((work) => work())
beforeEach(() => {
  idleWork = []
  vi.stubGlobal('requestIdleCallback', (work) => idleWork.push(work))
})
afterEach(() => void vi.unstubAllGlobals())

const ways = {
  connectStately: (options) => connectStately(createBrowserInspector, options),
  'its own inspect': (options) => createBrowserInspector(options).inspect,
}

/** The real inspector, which opens no page and hands over what it would send there. */
function listen(connect = ways.connectStately) {
  const events: any[] = []
  const inspect = connect({ autoStart: false, send: (event) => events.push(event) })
  const sent = (type: string) => (becomeIdle(), events.filter((event) => event.type === `@xstate.${type}`))
  return { inspect, sent, lastContext: () => sent('snapshot').at(-1).snapshot.context }
}

describe.each(Object.keys(ways))('through %s', (way) => {
  describeInBothModes('a page', (mode) => {
    test.each(['a provider', 'each hook'])('with inspect on %s shows one root actor per call site', async (place) => {
      const { inspect, sent } = listen(ways[way])
      const own = place === 'each hook' ? { inspect } : {}
      function Page() {
        useAsync(async () => 'Ada', [], { label: 'user', ...own })
        useAsyncCallback(() => {}, { label: 'save', ...own })
        const { run } = useAsyncPool(() => {}, { label: 'uploads', ...own })
        return <button onClick={() => run()} />
      }
      const page = (
        <AsyncProvider inspect={own.inspect ? undefined : inspect}>
          <Page />
        </AsyncProvider>
      )
      const view = mode.render(page)
      await act(async () => fireEvent.click(view.getByRole('button')))

      const actors = sent('actor')
      const roots = actors.filter(({ parentId }) => !parentId)
      expect(roots.map(({ name }) => name)).toEqual(['user', 'save', 'uploads'])
      expect(actors.slice(3)).toMatchObject([{ name: 'uploads 1', parentId: roots[2].sessionId }])
      const ofUser = sent('snapshot').filter(({ sessionId }) => sessionId === roots[0].sessionId)
      expect(ofUser.map(({ snapshot }) => snapshot.value)).toContainEqual({ active: 'running' })
      expect(ofUser.at(-1).snapshot).toMatchObject({ value: { settled: 'success' }, context: { data: 'Ada' } })
    })

    test('shows the events that an actor is sent', () => {
      const { inspect, sent } = listen(ways[way])
      function Page() {
        const { run } = useAsyncCallback((_, id: number) => id, { inspect })
        return <button onClick={() => run(7)} />
      }
      fireEvent.click(mode.render(<Page />).getByRole('button'))
      expect(sent('event').map(({ event }) => event)).toContainEqual(
        expect.objectContaining({ type: 'run', args: [7] }),
      )
    })

    test('that passes a React event, a DOM node, a cycle and a bigint throws nothing', () => {
      const logged = vi.spyOn(console, 'error')
      const { inspect, sent } = listen(ways[way])
      const cycle: any = { id: 12n }
      cycle.self = cycle
      function Page() {
        const { run, status } = useAsyncCallback((_, event: any) => ({ node: event.target, cycle }), { inspect })
        return <button onClick={run}>{status}</button>
      }
      const button = mode.render(<Page />).getByRole('button')
      fireEvent.click(button)
      // By itself, Stately cannot write an event that holds a bigint.
      const last = way === 'connectStately' ? { node: '<button>', cycle: { id: '12n', self: '[circular]' } } : undefined
      expect([button.textContent, sent('snapshot').at(-1).snapshot.context.data]).toEqual(['success', last])
      expect(logged).not.toHaveBeenCalled()
    })
  })

  test.each([
    { name: 'the request chart', machine: requestMachine },
    { name: 'an extended chart', machine: withConfirmation(withTokenRefresh(requestMachine, { refresh() {} })) },
  ])('$name arrives whole', ({ machine }) => {
    const { inspect, sent } = listen(ways[way])
    createRequest(() => {}, { machine, inspect })
    const definition = JSON.parse(sent('actor')[0].definition)
    const asStatelyWrites = (_, value) => (typeof value === 'function' ? { type: value.name } : value)
    expect(definition).toEqual(JSON.parse(JSON.stringify(machine.config, asStatelyWrites)))
    expect(createMachine(definition).events.toSorted()).toEqual(machine.events.toSorted())
  })
})

describe('connectStately', () => {
  const explode = () => {
    throw new Error('unreadable')
  }
  /** 40 objects, with 2^40 paths through them. */
  const shared = () => Array.from({ length: 40 }).reduce((inner) => ({ left: inner, right: inner }), {})
  const revoked = () => {
    const { proxy, revoke } = Proxy.revocable({}, {})
    revoke()
    return proxy
  }

  test.each<[string, () => unknown]>([
    ['a heavily shared graph', shared],
    ['10 MB of text', () => 'x'.repeat(10_000_000)],
    ['100,000 rows', () => Array.from({ length: 100_000 }, (_, id) => ({ id }))],
    ['a chain 50,000 deep', () => Array.from({ length: 50_000 }).reduce((next) => ({ next }), {})],
    ['10 MB of bytes', () => new Uint8Array(10_000_000)],
    ['a getter that throws', () => Object.defineProperty({}, 'field', { get: explode, enumerable: true })],
    ['a toJSON that throws', () => ({ toJSON: explode })],
    ['a revoked proxy', revoked],
    ['the window', () => window],
  ])('sends a small copy of %s, as args, data and error', async (_, create) => {
    const logged = vi.spyOn(console, 'error')
    const { inspect, sent, lastContext } = listen()
    const value = { inside: create() }
    const request = createRequest((_, same, fails) => (fails ? Promise.reject(same) : same), { inspect })
    await request.runAsync(value, false)
    await request.runAsync(value, true).catch(() => {})

    expect(request.getState().data === value).toBe(true)
    expect(lastContext()).toMatchObject({ status: 'error', data: { inside: expect.anything() } })
    const sizes = ['actor', 'event', 'snapshot'].flatMap(sent).map((event) => JSON.stringify(event).length)
    expect(Math.max(...sizes)).toBeLessThan(50_000)
    expect(logged).not.toHaveBeenCalled()
  })

  test('keeps what JSON would lose', async () => {
    const { inspect, lastContext } = listen()
    const error = Object.assign(new RangeError('too far'), { status: 416 })
    const request = createRequest(() => Promise.reject(error), { inspect })
    await request.runAsync(12n, new Map([['a', NaN]]), new Date(0)).catch(() => {})
    expect(lastContext().args).toEqual(['12n', [['a', 'NaN']], '1970-01-01T00:00:00.000Z'])
    expect(lastContext().lastError).toEqual({ name: 'RangeError', message: 'too far', status: 416 })
  })

  test('makes one inspector, when the first actor starts', () => {
    const create = vi.fn(() => ({ inspect() {} }))
    const inspect = connectStately(create)
    expect(create).not.toHaveBeenCalled()
    for (const label of ['a', 'b']) createRequest(() => {}, { inspect, label }).run()
    expect(create).toHaveBeenCalledOnce()
  })

  test('reports an inspector that cannot be made, once, and requests work', async () => {
    const logged = vi.spyOn(console, 'error').mockImplementation(() => {})
    expect(await createRequest(() => 'data', { inspect: connectStately(explode) }).runAsync()).toBe('data')
    expect(logged).toHaveBeenCalledOnce()
  })

  test('says what to pass in place of an inspector', () => {
    expect(() => connectStately(createBrowserInspector({ autoStart: false }) as never)).toThrow('not yet called')
  })
})

describeInBothModes("the guide's set-up", (mode) => {
  test("posts to Stately's page what happened before it had loaded", async () => {
    const posted: any[] = []
    const page = { postMessage: (message) => posted.push(structuredClone(message)) }
    const open = vi.spyOn(window, 'open').mockReturnValue(page as never)
    const { Root } = await runSample('guides/debugging', 'function Root')
    mode.renderHook(() => useAsync(() => ({ id: 12n }), [], { label: 'user' }), { wrapper: Root })
    becomeIdle()
    window.dispatchEvent(new MessageEvent('message', { data: { type: '@statelyai.connected' } }))

    expect(open).toHaveBeenCalledOnce()
    expect(posted.filter(({ definition }) => definition).map(({ name }) => name)).toEqual(['user'])
    expect(posted.at(-1).snapshot).toMatchObject({ value: { settled: 'success' }, context: { data: { id: '12n' } } })
  })
})
