import { guarded } from '../errors/guarded'
import { checkArgs } from '../machines/request/checkInDevelopment'
import type { Config, Kind } from '../machines/request/context'
import { requestCharts } from '../machines/request/fastPath'
import type {
  AnyRequestMachine,
  Chart,
  Options,
  ReadOptions,
  RequestMachine,
  WriteOptions,
} from '../machines/request/types'
import type { ExtensionField } from '../machines/request/types'
import type { AsyncState } from '../machines/request/state'
import type { Given, Task, TaskOf, Uninferred } from '../machines/request/task'
import { actions, type AsyncActions } from './actions'
import { announce } from './announce'
import { configure } from './defaults'
import { dispose, Handle } from './Handle'
import { hasSameFields } from './hasSameFields'
import { withPlaceholder, type PlaceholderOwner } from './placeholder'
import type { CacheOption } from './Registry'

/** What `createRequest` and `createRead` have in common. */
export interface RequestControls<T, A extends unknown[], M extends Chart, O> extends AsyncActions<T, A, M> {
  /** The state now. It keeps its identity until a field changes. */
  readonly getState: () => AsyncState<T, A> & ExtensionField<M>
  /** Calls `listener` after each change of state. Returns the unsubscribe function. */
  readonly subscribe: (listener: (state: AsyncState<T, A> & ExtensionField<M>) => void) => () => void
  /** Changes these options and keeps the others. */
  readonly setOptions: (options: O) => void
  /** Cancels all, and stops the actor. A later `runAsync` rejects with a `CancelledError`. */
  readonly dispose: () => void
}

/** A write without React. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an interface keeps its name in users' declarations
export interface RequestHandle<
  T,
  A extends unknown[] = unknown[],
  M extends Chart = RequestMachine,
> extends RequestControls<T, A, M, WriteOptions<T, A, M>> {}

/** A read without React. */
export interface ReadHandle<
  T,
  A extends unknown[] = unknown[],
  M extends Chart = RequestMachine,
> extends RequestControls<T, A, M, ReadOptions<T, A, M>> {
  /** Runs with these args, unless they equal the current ones. `null` cancels, and goes `idle`. */
  readonly setArgs: (args: Readonly<A> | null) => void
}

/**
 * `useAsyncCallback` without React: it runs only when called.
 *
 * @example
 * const save = createRequest(({ signal }, todo: Todo) => api.save(todo, signal), { retry: 2 })
 * await save.runAsync(todo)
 */
export function createRequest<T = Uninferred, A extends unknown[] = Uninferred, M extends Chart = RequestMachine>(
  task: Task<T, A>,
  options?: WriteOptions<NoInfer<T>, Given<A>, M> & CacheOption,
): RequestHandle<T, A, M>
export function createRequest(task: Config['task'], options: object = {}): unknown {
  const [handle, controls] = createControls('write', { task, options })
  handle.attach()
  return controls
}

/**
 * `useAsync` without React: it starts at once, and runs again when its args change.
 *
 * @example
 * const job = createRead(({ signal }, id) => api.job(id, signal), [jobId], { poll: 2000 })
 * job.subscribe((state) => console.log(state.status, state.data))
 */
export function createRead<T = Uninferred, A extends unknown[] = [], M extends Chart = RequestMachine>(
  task: TaskOf<T, A>,
  args: readonly [...A] | null,
  options?: ReadOptions<NoInfer<T>, NoInfer<A>, M> & CacheOption,
): ReadHandle<T, A, M>
/** `useAsync` without React, with the type of `args` taken from the task. */
export function createRead<T = Uninferred, A extends unknown[] = [], M extends Chart = RequestMachine>(
  task: Task<T, A>,
  args: NoInfer<Readonly<A>> | null,
  options?: ReadOptions<NoInfer<T>, NoInfer<A>, M> & CacheOption,
): ReadHandle<T, A, M>
export function createRead(task: unknown, firstArgs: unknown, options: object = {}): unknown {
  let args = firstArgs as readonly unknown[] | null
  const [handle, controls] = createControls('read', { task, options } as Config)
  const { setOptions } = controls
  const setArgs = (next: typeof args): void => {
    checkArgs(next)
    args = next
    handle.setArgs(handle.options.enabled === false ? null : args, false)
  }
  setArgs(args)
  handle.attach()
  return Object.assign(controls, {
    setArgs,
    setOptions(changes: Options): void {
      setOptions(changes)
      if ('enabled' in changes) setArgs(args)
    },
  })
}

type Controls = RequestControls<unknown, unknown[], AnyRequestMachine, Options>

function createControls(kind: Kind, given: Config): [Handle, Controls] {
  const { cache, config } = configure(kind, given)
  let ownOptions = given.options
  const listeners = new Set<(state: AsyncState<unknown>) => void>()
  let state: AsyncState<unknown> | undefined
  const untold: AsyncState<unknown>[] = []
  const shown: PlaceholderOwner = {}
  let told: AsyncState<unknown> | undefined

  const getState = (): AsyncState<unknown> => {
    const next = withPlaceholder(handle.getState(), handle.options, shown)
    return state && hasSameFields(state, next) ? state : (state = next)
  }
  const notify = (): void => {
    if (!listeners.size || told === getState()) return
    // A listener's action may bring a newer state, which waits until all have received this one.
    if (untold.push((told = getState())) > 1) return
    for (const next of untold) {
      for (const listener of [...listeners]) if (listeners.has(listener)) guarded('A listener', listener, next)
    }
    untold.length = 0
  }
  const handle = new Handle(requestCharts, kind, config, { notify }, { cache, inspectors: [] })
  announce(handle, (inspectors) => handle.applyOptions({ cache, inspectors }))

  const controls = {
    get actor() {
      handle.ensureStarted()
      return handle.actor
    },
    getState,
    subscribe(listener: (state: AsyncState<unknown>) => void): () => void {
      if (!listeners.size) told = getState()
      listeners.add(listener)
      return () => void listeners.delete(listener)
    },
    setOptions(changes: Options): void {
      const options = { ...ownOptions, ...changes, cache }
      handle.driver.config = configure(kind, { task: config.task, options }).config
      ownOptions = options
      handle.applyOptions()
    },
    matches: (state: string) => handle.matches(state),
    dispose: () => dispose(handle),
    '~port': () => handle,
  }
  for (const [name, action] of Object.entries(actions)) {
    Object.assign(controls, { [name]: (...args: never[]) => action(handle, args) })
  }
  return [handle, controls as unknown as Controls]
}
