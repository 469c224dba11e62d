import { useInsertionEffect, useReducer, useSyncExternalStore } from 'react'
import { CallSite } from './CallSite'
import type { Host, Observer } from './observer'

/** Unlike a state's setter, a reducer schedules a render even for the same value. */
const replace = <V>(_: V, next: V): V => next

/** Keeps one observer for the life of a component. One that no longer `fits` is left as on unmount, and replaced. */
export function useCallSite<Props, State extends object, O extends Observer<Props, State>>(
  props: Props,
  createObserver: (host: Host) => O & Observer<Props, State>,
  fits?: (observer: O) => boolean,
): CallSite<Props, State, O> {
  const create = (predecessor?: CallSite<Props, State, O>): CallSite<Props, State, O> =>
    new CallSite<Props, State, O>(props, createObserver, predecessor)
  const [kept, keep] = useReducer(replace<CallSite<Props, State, O>>, undefined, create)
  let site = kept
  if (fits && !fits(kept.observer)) keep((site = create(kept)))
  site.dispatch = keep
  return site
}

/** The result of a call site's observer for this render. The component renders again when what it read changes. */
export function useObserver<Props, State extends object, O extends Observer<Props, State>>(
  site: CallSite<Props, State, O>,
  props: Props,
): State {
  const subscribe = site.subscribeFor(props)
  const version = useSyncExternalStore(subscribe, site.getVersion, () => site.getServerVersion())
  const render = site.render(props, version, subscribe)
  useInsertionEffect(() => {
    site.commit(render)
    return () => site.observer.releaseOptions?.()
  })
  return render.result
}
