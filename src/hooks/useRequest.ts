import { useContext } from 'react'
import { checkArgs, checkConfig } from '../machines/request/checkConfig'
import type { Config, Kind } from '../machines/request/context'
import type { Chart, ExtensionField, Options, RequestMachine } from '../machines/request/types'
import type { AsyncState } from '../machines/request/state'
import type { AsyncActions } from '../runtime/actions'
import { RequestObserver, type RequestProps, type Variant } from './binding/RequestObserver'
import { useCallSite, useObserver } from './binding/useObserver'
import { ScopeContext, withDefaults } from './ScopeContext'

/** What a hook returns: the state, which narrows on `status`, and the actions. */
export type AsyncResult<T, A extends unknown[] = unknown[], M extends Chart = RequestMachine> = AsyncState<T, A> &
  ExtensionField<M> &
  AsyncActions<T, A, M>

const noOptions: Options = {}

/**
 * One request at one call site: what every hook is made of. If `kind` changes between renders, the old request is
 * left as on unmount and a new one takes its place. `variant` is read once for each.
 */
export function useRequest(
  variant: Variant,
  kind: Kind,
  task: Config['task'],
  args: RequestProps['args'],
  ownOptions: Options = noOptions,
): AsyncState<unknown> {
  const scope = useContext(ScopeContext)
  const options = withDefaults(scope[kind], ownOptions)
  const props: RequestProps = { task, options, args, scope }
  if (options !== noOptions || typeof task !== 'function') checkConfig(kind, props, variant.caller, ownOptions)
  checkArgs(args)
  if (options.enabled === false) props.args = null

  const site = useCallSite(
    props,
    (host) => new RequestObserver(kind, props, variant, host),
    (request) => request.driver.kind === kind,
  )
  props.args &&= site.observer.stabilize(props.args)
  const result = useObserver(site, props)
  if (options.throwOnError && result.status === 'error') throw result.error
  return result
}
