import { useContext, useReducer } from 'react'
import { checkArgs, checkConfig } from '../machines/request/checkConfig'
import type { Config, Kind } from '../machines/request/context'
import type { AnyRequestMachine, RequestMachine } from '../machines/request/machineTypes'
import type { Options } from '../machines/request/options'
import type { AsyncState } from '../machines/request/state'
import type { AsyncActions } from '../runtime/actions'
import type { Scope } from '../runtime/Scope'
import { useBinding } from './Binding'
import type { RequestBinding, RequestProps } from './RequestBinding'
import { ScopeContext, withDefaults } from './ScopeContext'

/** What a hook returns: the state, which narrows on `status`, and the actions. */
export type AsyncResult<T, A extends unknown[] = unknown[], M extends AnyRequestMachine = RequestMachine> = AsyncState<
  T,
  A
> &
  AsyncActions<T, A, M>

const noOptions: Options = {}

/** Unlike a state's setter, a reducer schedules a render even for the same value. */
const replace = (_: RequestBinding, next: RequestBinding): RequestBinding => next

/**
 * One request at one call site: what every hook is made of. If `Bound` changes between renders, as it does when a
 * read turns into a write, the old request is left as on unmount and a new one takes its place.
 */
export function useRequest(
  kind: Kind,
  Bound: new (props: RequestProps, scope: Scope) => RequestBinding,
  task: Config['task'],
  args: RequestProps['args'],
  ownOptions: Options = noOptions,
): AsyncState<unknown> {
  const scope = useContext(ScopeContext)
  const options = withDefaults(scope[kind], ownOptions)
  const props: RequestProps = { task, options, args, scope }
  if (options !== noOptions || typeof task !== 'function') checkConfig(kind, props)
  checkArgs(args)
  if (options.enabled === false) props.args = null

  const [kept, keep] = useReducer(replace, undefined, () => new Bound(props, scope))
  let binding = kept
  if (kept.constructor !== Bound) keep((binding = new Bound(props, scope)))
  binding.flushEffects = keep
  props.args = binding.stabilize(props.args)

  const result = useBinding(binding, props)
  if (options.throwOnError && result.status === 'error') throw result.error
  return result
}
