import { Component, Suspense, useLayoutEffect, useState, type ReactNode } from 'react'
import {
  AsyncProvider,
  Hydrate,
  useAsyncCallback,
  useResource,
  useResources,
  useSuspenseResource,
  type Cache,
  type ResourceKey,
  type TaskContext,
} from 'xstate-async-hooks'
import { withChange, type Data, type Key, type Reach, type Write } from './Server'

/** One component that watches. */
export interface Watcher {
  id: number
  hook: keyof typeof hooks
  keys: Key[]
  options: { poll?: number; reloadOnMount?: boolean; keepPreviousData?: boolean }
  /** The text of a `<Hydrate>` around it. */
  text?: string
}

export interface PageState {
  token: string
  watchers: Watcher[]
  /** A `<Hydrate>` beside the watchers. One that `hangs` has a child that never stops suspending. */
  payload?: { id: number; text: string; hangs?: boolean }
}

/** What a watcher has committed for one key. */
export interface View {
  key: Key
  data: Data | undefined
  status: string
  isFetching: boolean
  isOptimistic: boolean
  isPreviousData: boolean
  cancel(): void
  reload(): void
}

/** Joins a page to the test. */
export interface Wiring {
  cache: Cache
  keyOf(key: Key, token: string): ResourceKey<Data, [number, string]>
  groupOf(key: Key, reach: Reach, token: string): unknown
  send(context: TaskContext, write: Write): Promise<Data>
  /** The views of each watcher that is on screen, by its id. */
  views: Map<number, View[]>
  /** Every view that has been committed since the last check. */
  commits: View[]
  /** The ids of the watchers that have given way to their error boundary. */
  caught: Set<number>
  /** What boundaries have caught since the last check. */
  errors: { key: Key; error: unknown }[]
  /** Since the last check. */
  renderCount: number
  setState?(state: PageState): void
  write?(write: Write): void
  onClick?(): void
}

export const MAX_RENDERS = 1000

const hooks = {
  useResource: function useOne([key], options) {
    return [useResource(key, options)]
  },
  useSuspenseResource: function useSuspending([key], options) {
    return [useSuspenseResource(key, options)]
  },
  useResources,
}

export function Page({ wiring, initial }: { wiring: Wiring; initial: PageState }) {
  const [{ token, watchers, payload }, setState] = useState(initial)
  useLayoutEffect(() => void (wiring.setState = setState), [wiring])
  return (
    <AsyncProvider cache={wiring.cache}>
      <button onClick={() => wiring.onClick!()} />
      <Writer wiring={wiring} />
      <Suspense>
        {payload && (
          <Hydrate key={payload.id} state={payload.text}>
            {payload.hangs && <Hanging />}
          </Hydrate>
        )}
      </Suspense>
      {watchers.map((watcher) => {
        function onError(error: unknown): void {
          wiring.caught.add(watcher.id)
          wiring.errors.push({ key: watcher.keys[0], error })
        }
        const part = (
          <Boundary key={watcher.id} onError={onError}>
            <Suspense>
              <Watching wiring={wiring} watcher={watcher} token={token} />
            </Suspense>
          </Boundary>
        )
        if (!watcher.text) return part
        return (
          <Hydrate key={watcher.id} state={watcher.text}>
            {part}
          </Hydrate>
        )
      })}
    </AsyncProvider>
  )
}

function Watching({ wiring, watcher, token }: { wiring: Wiring; watcher: Watcher; token: string }) {
  // A loop would hang the test, and leave no steps to read.
  if (++wiring.renderCount > MAX_RENDERS) throw new Error('It renders in a loop')
  const useHook = hooks[watcher.hook]
  const keys = watcher.keys.map((key) => wiring.keyOf(key, token))
  const views = useHook(keys, watcher.options).map((result, index): View => {
    const data = result.isPlaceholder ? undefined : result.data
    const { status, isFetching, isOptimistic, isPreviousData, cancel, reload } = result
    return { key: watcher.keys[index], data, status, isFetching, isOptimistic, isPreviousData, cancel, reload }
  })
  // React cleans up a layout effect when a fallback hides its component, too.
  useLayoutEffect(() => {
    wiring.views.set(watcher.id, views)
    wiring.commits.push(...views)
    return () => void wiring.views.delete(watcher.id)
  })
  return null
}

/** Two writes, so that calls both queue and overlap. */
function Writer({ wiring }: { wiring: Wiring }) {
  const target = ({ key, token }: Write) => wiring.keyOf(key, token)
  const options = {
    patches: (patch, write: Write) =>
      patch(wiring.groupOf(write.key, write.reach, write.token), (data: Data) =>
        data.key === write.key ? withChange(data, write.change) : data,
      ),
    onError() {},
  }
  const patching = useAsyncCallback(wiring.send, options)
  const invalidating = useAsyncCallback(wiring.send, { ...options, invalidates: target })
  useLayoutEffect(() => {
    wiring.write = (write) => (write.invalidates ? invalidating : patching).run(write)
  })
  return null
}

const never = new Promise(() => {})

function Hanging(): never {
  throw never
}

class Boundary extends Component<{ onError(error: unknown): void; children: ReactNode }> {
  state = { hasFailed: false }
  static getDerivedStateFromError = () => ({ hasFailed: true })
  componentDidCatch(error: unknown) {
    this.props.onError(error)
  }
  render() {
    return this.state.hasFailed ? null : this.props.children
  }
}
