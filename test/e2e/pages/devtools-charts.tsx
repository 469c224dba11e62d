import { createCircuitBreaker, createResource, extendMachine, requestMachine } from 'xstate-async-hooks'
import { useAsync, useAsyncCallback, useAsyncPool, useResource } from 'xstate-async-hooks'
import { renderUnderDevtools } from './devtools-root'

const breaker = createCircuitBreaker({ threshold: 1, cooldown: 600_000 })
const load = async () => ['a', 'b']
const save = async (_: unknown, item: string) => [item]

const never = () => new Promise(() => {})
const user = createResource('user', async (_, id: number) => ({ id, name: 'Ada' }), { staleTime: 600_000 })

const confirmation = {
  reroute: { start: 'confirming' },
  states: { confirming: { status: 'pending', phase: 'paused', on: { confirm: '$proceed', decline: '$cancel' } } },
} as const
const confirmed = extendMachine(requestMachine, confirmation)
const refreshed = extendMachine(requestMachine, {
  reroute: { failure: { guard: 'isUnauthorized', target: 'refreshing' } },
  states: { refreshing: { status: 'pending', phase: 'paused', invoke: { src: 'refresh', onDone: '$retry' } } },
  guards: { isUnauthorized: () => true },
  actors: { refresh: load },
})

const undoable = extendMachine(extendMachine(refreshed, confirmation), {
  reroute: { start: 'undoable' },
  states: { undoable: { status: 'pending', phase: 'paused', after: { 5000: '$proceed' }, on: { undo: '$cancel' } } },
})

async function* feed() {
  yield 1
  await new Promise(() => {})
}

/** One call site for each family of options. */
function App() {
  useAsync(load, [], { label: 'plain read' })
  useAsync(load, [], { label: 'retry', retry: 3, timeout: 5000 })
  const polled = useAsync(load, [], { label: 'retry and poll', retry: 3, poll: 600_000 })
  useAsync(load, [], { label: 'search', debounce: 300, retry: 1, reloadOnFocus: true, loadingDelay: 100 })
  useAsync(feed, [], { label: 'stream', retry: 3 })
  useAsync(load, [], { label: 'guarded', breaker })
  useAsync(load, [], {
    label: 'every option',
    retry: 3,
    timeout: 5000,
    poll: 600_000,
    debounce: 300,
    waitForOnline: true,
    reloadOnFocus: true,
    reloadOnReconnect: true,
  })
  useAsyncCallback(save, { label: 'plain write' })
  const add = useAsyncCallback(save, {
    label: 'optimistic write',
    retry: 2,
    debounce: 200,
    optimistic: (_, item) => [item],
    patches: (patch, item) => patch(polled, (list) => [...list, item]),
  })
  const remove = useAsyncCallback(save, { label: 'confirmed write', machine: confirmed })
  useAsync(load, [], { label: 'refreshed read', machine: refreshed, retry: 2 })
  useAsyncCallback(save, { label: 'thrice extended', machine: undoable })
  useResource(user(1))
  const uploads = useAsyncPool((_, _name: string) => never(), {
    label: 'uploads',
    key: (name) => name,
    limit: 1,
    retry: 1,
  })

  function start() {
    add.run('c')
    remove.run('a')
    uploads.run('a.png')
    uploads.run('b.png')
  }
  return <button onClick={start}>Start</button>
}

renderUnderDevtools(<App />)
