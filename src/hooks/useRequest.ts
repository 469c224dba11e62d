import * as React from 'react'
import { checkConfig } from '../machines/request/checkConfig'
import type { Config, Kind } from '../machines/request/context'
import type { Chart, ExtensionField, Options, RequestMachine } from '../machines/request/types'
import type { AsyncState } from '../machines/request/state'
import type { AsyncActions } from '../runtime/actions'
import type { CallSite } from './binding/CallSite'
import { RequestObserver, type RequestProps, type Variant } from './binding/RequestObserver'
import { useCallSite, useObserver } from './binding/useObserver'
import { ScopeContext } from './ScopeContext'

/** What a hook returns: the state, which narrows on `status`, and the actions. */
export type AsyncResult<T, A extends unknown[] = unknown[], M extends Chart = RequestMachine> = AsyncState<T, A> &
  ExtensionField<M> &
  AsyncActions<T, A, M>

const noOptions: Options = {}

type Site = CallSite<RequestProps, AsyncState<unknown>, RequestObserver>

/** One request at one call site: what every hook is made of. `variant` and `kind` are read once. */
export function useRequest(
  variant: Variant,
  kind: Kind,
  task: Config['task'],
  args: RequestProps['args'],
  options?: Options,
): AsyncState<unknown> {
  const props = useRequestProps(variant, kind, task, args, options)
  return useResult(
    useCallSite(props, (host) => new RequestObserver(kind, props, variant, host)),
    props,
  )
}

/** What this render gives a request, checked, and with the defaults of its providers. */
export function useRequestProps(
  variant: Variant,
  kind: Kind,
  task: Config['task'],
  args: RequestProps['args'],
  ownOptions: Options = noOptions,
): RequestProps {
  const scope = React.useContext(ScopeContext)
  const options = scope.withDefaults?.(scope[kind], ownOptions) ?? ownOptions
  const props: RequestProps = { task, options, args, scope }
  checkConfig(kind, props, variant.caller, ownOptions)
  if (options.enabled === false) props.args = null
  return props
}

export function useResult(site: Site, props: RequestProps): AsyncState<unknown> {
  props.args &&= site.observer.stabilize(props.args)
  const result = useObserver(site, props)
  if (props.options.throwOnError && result.status === 'error') throw result.error
  return result
}
