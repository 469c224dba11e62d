import * as React from 'react'
import { CallSite } from './CallSite'
import type { Host, Observer } from './observer'

/** Unlike a state's setter, a reducer schedules a render even for the same value. */
const replace = <V>(_: V, next: V): V => next

/** Keeps one observer for the life of a component. */
export function useCallSite<Props, State extends object, O extends Observer<Props, State>>(
  props: Props,
  createObserver: (host: Host) => O & Observer<Props, State>,
): CallSite<Props, State, O> {
  const create = (): CallSite<Props, State, O> => new CallSite<Props, State, O>(props, createObserver)
  const [site, keep] = React.useReducer(replace<CallSite<Props, State, O>>, undefined, create)
  site.dispatch = keep
  return site
}

/**
 * As `useCallSite`, but an observer that no longer `fits` is left as on unmount, and replaced. The old site's actions
 * keep their identity, and go to the new one once that is committed.
 */
export function useReplaceableSite<Props, State extends object, O extends Observer<Props, State>>(
  props: Props,
  createObserver: (host: Host) => O & Observer<Props, State>,
  fits: (observer: O) => boolean,
): CallSite<Props, State, O> {
  const kept = useCallSite(props, createObserver)
  const site = fits(kept.observer) ? kept : new CallSite<Props, State, O>(props, createObserver)
  if (site !== kept) {
    Object.assign(site, { actions: { ...kept.actions }, dispatch: kept.dispatch })
    site.dispatch?.(site)
  }
  const committed = React.useRef(site)
  React.useInsertionEffect(() => {
    if (committed.current !== site) committed.current.successor = site
    committed.current = site
  }, [site])
  return site
}

/** The result of a call site's observer for this render. The component renders again when what it read changes. */
export function useObserver<Props, State extends object, O extends Observer<Props, State>>(
  site: CallSite<Props, State, O>,
  props: Props,
): State {
  const subscribe = site.subscribeFor(props)
  const version = React.useSyncExternalStore(subscribe, site.getVersion, () => site.getServerVersion())
  const render = site.render(props, version, subscribe)
  React.useInsertionEffect(() => {
    site.commit(render)
    return () => site.observer.releaseOptions?.()
  })
  return render.result
}
