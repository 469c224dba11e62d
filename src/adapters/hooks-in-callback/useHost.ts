import { useEffect, useInsertionEffect, useRef, useState, version } from 'react'
import { createHost, type Host, type Slot } from './createHost'

// Before 19.2, React skips insertion cleanups in a tree that unmounts while Suspense hides it. Those versions have no
// <Activity>, so there a passive cleanup that no setup follows is an unmount too.
const SKIPS_HIDDEN_CLEANUP = /^(18|19\.[01])\./

/**
 * Lists a host in `hosts` for as long as the component is mounted. The insertion effect marks that span: it runs before
 * the effects of any caller in the same commit, and neither StrictMode nor `<Activity>` replays it.
 */
export function useHost(hosts: Set<Host>): { host: Host; slots: readonly Slot[] } {
  const [slots, setSlots] = useState<readonly Slot[]>([])
  const [host] = useState(() => createHost(setSlots))
  const hasLiveEffects = useRef(false)

  useInsertionEffect(() => host.confirm(slots), [host, slots])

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

  return { host, slots }
}
