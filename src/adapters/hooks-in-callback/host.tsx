import { Component, memo, Suspense, useEffect, useInsertionEffect, useRef, useState, version } from 'react'
import type { ReactNode } from 'react'
import type { Reader } from './reader'

/** A reader, as the wrapper renders it. */
interface Item {
  readonly reader: Reader
  /** A settled reader unmounts its hook but keeps its error boundary for one more commit, in case a cleanup throws. */
  readonly isSettled: boolean
}

/** The readers of one mounted `HooksWrapper`. */
export interface Host {
  add: (reader: Reader) => void
  unmountHook: (reader: Reader) => void
  remove: (reader: Reader) => void
  /** React has committed these items. */
  confirm: (items: readonly Item[]) => void
  /** The wrapper unmounted: settles what is left. */
  close: () => void
}

/** `render` is the wrapper's state setter, so a hook mounts in the same render as updates that were made before it. */
function createHost(render: (items: readonly Item[]) => void): Host {
  let items: readonly Item[] = []
  let committed = items

  function update(next: readonly Item[]): void {
    items = next
    render(items)
  }

  return {
    add(reader) {
      update([...items, { reader, isSettled: false }])
      // Inside a form action or another async transition, React holds that update until the action ends, and the
      // action is waiting for this hook. A microtask is outside the transition.
      void Promise.resolve().then(() => {
        if (committed !== items) update([...items])
      })
    },
    unmountHook: (reader) => update(items.map((item) => (item.reader === reader ? { reader, isSettled: true } : item))),
    remove: (reader) => update(items.filter((item) => item.reader !== reader)),
    confirm(rendered) {
      committed = rendered
    },
    close() {
      for (const { reader } of items) reader.abandon()
    },
  }
}

// Before 19.2, React skips insertion cleanups in a tree that unmounts while Suspense hides it. Those versions have no
// <Activity>, so there a passive cleanup that no setup follows is an unmount too.
const SKIPS_HIDDEN_CLEANUP = /^(18|19\.[01])\./

/**
 * Lists a host in `hosts` for as long as the component is mounted, and returns the elements that mount its hooks. The
 * insertion effect marks that span: it runs before the effects of any caller in the same commit, and neither
 * StrictMode nor `<Activity>` replays it.
 */
export function useHost(hosts: Set<Host>): ReactNode {
  const [items, setItems] = useState<readonly Item[]>([])
  const [host] = useState(() => createHost(setItems))
  const hasLiveEffects = useRef(false)

  useInsertionEffect(() => host.confirm(items), [host, items])

  useInsertionEffect(() => {
    hosts.add(host)
    return () => {
      hosts.delete(host)
      // Closing calls user code, which may not set state from here. A hidden tree has no passive cleanup left to do it.
      if (!hasLiveEffects.current) void Promise.resolve().then(host.close)
    }
  }, [hosts, host])

  useEffect(() => {
    hasLiveEffects.current = true
    return () => {
      hasLiveEffects.current = false
      if (!hosts.has(host)) host.close()
      else if (SKIPS_HIDDEN_CLEANUP.test(version)) {
        void Promise.resolve().then(() => {
          if (!hasLiveEffects.current && hosts.delete(host)) host.close()
        })
      }
    }
  }, [hosts, host])

  return items.map((item) => <IsolatedHook key={item.reader.id} host={host} {...item} />)
}

class HookBoundary extends Component<{ reader: Reader; children: ReactNode }, { hasFailed: boolean }> {
  override state = { hasFailed: false }

  static getDerivedStateFromError() {
    return { hasFailed: true }
  }

  override componentDidCatch(error: unknown) {
    this.props.reader.fail(error)
  }

  override render() {
    return this.state.hasFailed ? null : this.props.children
  }
}

function MountedHook({ reader }: { reader: Reader }) {
  const { useHook } = reader
  const state = useHook()
  useEffect(() => reader.setState(state), [reader, state])
  return null
}

/** Mounts one hook where neither its errors nor its suspending reach the app. */
const IsolatedHook = /* @__PURE__ */ memo(function IsolatedHook({ host, reader, isSettled }: Item & { host: Host }) {
  useEffect(() => {
    if (isSettled) host.remove(reader)
  }, [host, reader, isSettled])

  return (
    <HookBoundary reader={reader}>
      <Suspense fallback={null}>{!isSettled && <MountedHook reader={reader} />}</Suspense>
    </HookBoundary>
  )
})
