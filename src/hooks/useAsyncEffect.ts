import type { Config } from '../machines/request/context'
import type { AnyRequestMachine, RequestMachine } from '../machines/request/machineTypes'
import type { ReadOptions } from '../machines/request/options'
import type { TaskResult, Uninferred } from '../machines/request/task'
import { rejectOption } from '../policies/checkAmount'
import { EffectBinding, everyRender, type EffectContext } from './EffectBinding'
import { useRequest, type AsyncResult } from './useRequest'

/** The `data` of an effect whose result is `R`: a function is its cleanup, and leaves none. */
export type EffectData<R> = R extends (...args: never[]) => unknown ? undefined : R

/**
 * `useEffect` for async work. A function that the effect returns or resolves to is its cleanup, which runs exactly
 * once, even if it arrives late; any other result is `data`. Without `deps`, it runs after every render but those
 * that its own state caused.
 *
 * @example
 * useAsyncEffect(async ({ signal }) => {
 *   const room = await connect(roomId, signal)
 *   return () => room.leave()
 * }, [roomId])
 */
export function useAsyncEffect<R = Uninferred, M extends AnyRequestMachine = RequestMachine>(
  effect: (context: EffectContext) => TaskResult<R>,
  deps?: readonly unknown[],
  options?: ReadOptions<NoInfer<EffectData<R>>, unknown[], M>,
): AsyncResult<EffectData<R>, unknown[], M>
export function useAsyncEffect(
  effect: (context: EffectContext) => unknown,
  deps?: readonly unknown[],
  options?: object,
): unknown {
  if (deps != null && !Array.isArray(deps)) rejectOption('deps', 'an array, or left out', deps)
  return useRequest('read', EffectBinding, effect as Config['task'], deps ?? everyRender, options)
}
