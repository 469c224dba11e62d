import { memo, useState, type FunctionComponent } from 'react'
import { useHost, type Host } from './host'
import { createReader, type Suspender } from './reader'

/** Receives each state of a hook. Test `error` first: when it is set, `data` is `null` and the subscription is over. */
export type HookStateSubscriber<State> = (error: Error | null, data: { state: State; isBeforeUnmount: boolean }) => void

/** A place to mount hooks, and the two ways to read them there. */
export interface ActionsPackage {
  /** Where the hooks mount: render it below the providers that they need. It shows nothing and takes no children. */
  HooksWrapper: FunctionComponent
  /**
   * Mounts `hook`, resolves with its first state (or the one that `suspender` picks) and unmounts it. Rejects if the
   * hook or the suspender throws, if no wrapper is mounted, or if the wrapper unmounts first.
   */
  getHookState: <State>(hook: () => State, suspender?: Suspender<State>) => Promise<State>
  /** Keeps `hook` mounted and passes on each of its states, until `unsubscribe`, an error or the wrapper's unmount. */
  subscribeToHookState: <State>(
    hook: () => State,
    subscriber: HookStateSubscriber<State>,
  ) => { unsubscribe: () => void }
}

const takeFirstState: Suspender<unknown> = (_state, { resolve }) => resolve()

const refuse = (error: Error) => ({ promise: Promise.reject<never>(error) })

/**
 * Lets functions outside React read hooks. Render `HooksWrapper` once, below the providers that the hooks need.
 *
 * @example
 * export const { HooksWrapper, getHookState } = createActionsPackage()
 *
 * export async function signOut() {
 *   const navigate = await getHookState(useNavigate)
 *   navigate('/goodbye')
 * }
 */
export function createActionsPackage(): ActionsPackage {
  const hosts = new Set<Host>()

  function HooksWrapper({ children }: { children?: unknown }) {
    if (children !== undefined) throw new TypeError('<HooksWrapper /> takes no children. Render it beside them.')
    return useHost(hosts)
  }

  const read: Read = (hook, suspender) => {
    if (typeof hook !== 'function') {
      return refuse(new TypeError('The hook must be a function: pass useThing or () => useThing(id), not its result.'))
    }
    if (typeof suspender !== 'function') return refuse(new TypeError('The suspender must be a function.'))
    const host = [...hosts].pop()
    if (!host) return refuse(new Error('No <HooksWrapper /> is mounted. Render it below the providers of the hook.'))

    const { reader, promise } = createReader(hook, suspender, () => host.unmountHook(reader))
    host.add(reader)
    return { promise, stop: () => reader.fail(undefined) }
  }

  return {
    HooksWrapper: memo(HooksWrapper),
    getHookState: <State>(hook: () => State, suspender?: Suspender<State>) =>
      read<State>(hook, suspender ?? takeFirstState).promise,
    subscribeToHookState: (hook, subscriber) => subscribe(read, hook, subscriber),
  }
}

type Tools = readonly [
  HooksWrapper: ActionsPackage['HooksWrapper'],
  getHookState: ActionsPackage['getHookState'],
  subscribeToHookState: ActionsPackage['subscribeToHookState'],
]

function createTools(): Tools {
  const { HooksWrapper, getHookState, subscribeToHookState } = createActionsPackage()
  return [HooksWrapper, getHookState, subscribeToHookState]
}

/**
 * Reads a hook's state inside a callback, so that the component does not render each time that state changes.
 * All three results keep their identity.
 *
 * @example
 * const [HooksWrapper, getHookState] = useHooksInCallback()
 * const clear = async () => (await getHookState(useFormikContext)).resetForm()
 * return (
 *   <>
 *     <HooksWrapper />
 *     <button onClick={clear}>Clear</button>
 *   </>
 * )
 */
export function useHooksInCallback(): Tools {
  return useState(createTools)[0]
}

/** Starts reading a hook. `stop` unmounts it at once, and rejects a promise that is still pending. */
type Read = <State>(hook: () => State, suspender: Suspender<State>) => { promise: Promise<State>; stop?: () => void }

function toError(reason: unknown): Error {
  if (reason instanceof Error) return reason
  return new Error(typeof reason === 'string' ? reason : 'The hook threw a value that is not an Error.', {
    cause: reason,
  })
}

/** A subscription is a read whose suspender passes each state on, and resolves only when the wrapper unmounts. */
function subscribe<State>(
  read: Read,
  hook: () => State,
  subscriber: HookStateSubscriber<State>,
): { unsubscribe: () => void } {
  if (typeof subscriber !== 'function') throw new TypeError('subscribeToHookState takes a hook, then a function.')
  let isSubscribed = true

  const { promise, stop } = read(hook, (state, { resolve, isBeforeUnmount }) => {
    subscriber(null, { state, isBeforeUnmount })
    if (isBeforeUnmount) resolve()
  })
  promise.catch((reason: unknown) => {
    // `data` is typed as always present, so that subscribers written for react-hooks-in-callback compile.
    if (isSubscribed) subscriber(toError(reason), null as never)
  })

  return {
    unsubscribe() {
      isSubscribed = false
      stop?.()
    },
  }
}
