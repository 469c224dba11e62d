import { memo } from 'react'
import type { Host } from './createHost'
import { createProbe } from './createProbe'
import { ProbeSlot } from './ProbeSlot'
import { subscribe, type Read } from './subscribe'
import type { ActionsPackage, Suspender } from './types'
import { useHost } from './useHost'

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
    const { host, slots } = useHost(hosts)
    return slots.map((slot) => <ProbeSlot key={slot.probe.id} host={host} {...slot} />)
  }

  const read: Read = (hook, suspender) => {
    if (typeof hook !== 'function') {
      return refuse(new TypeError('The hook must be a function: pass useThing or () => useThing(id), not its result.'))
    }
    if (typeof suspender !== 'function') return refuse(new TypeError('The suspender must be a function.'))
    const host = [...hosts].pop()
    if (!host) return refuse(new Error('No <HooksWrapper /> is mounted. Render it below the providers of the hook.'))

    const { probe, promise } = createProbe(hook, suspender, () => host.retire(probe))
    host.add(probe)
    return { promise, stop: () => probe.fail(undefined) }
  }

  return {
    HooksWrapper: memo(HooksWrapper),
    getHookState: <State,>(hook: () => State, suspender?: Suspender<State>) =>
      read<State>(hook, suspender ?? takeFirstState).promise,
    subscribeToHookState: (hook, subscriber) => subscribe(read, hook, subscriber),
  }
}
