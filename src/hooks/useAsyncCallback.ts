import type { Config } from '../machines/request/context'
import { requestCharts } from '../machines/request/fastPath'
import type { Chart, RequestMachine, WriteOptions } from '../machines/request/types'
import type { Given, Task, Uninferred } from '../machines/request/task'
import { withActions } from './binding/RequestObserver'
import { useRequest, type AsyncResult } from './useRequest'

const writing = { charts: requestCharts, members: /* @__PURE__ */ withActions() }

/**
 * Runs `task` only when it is called. An accepted call finishes exactly once, even if the component unmounts.
 *
 * @example
 * const save = useAsyncCallback(({ signal }, draft: Draft) => api.save(draft, signal))
 * return <button disabled={save.isLoading} onClick={() => save.run(draft)}>Save</button>
 */
export function useAsyncCallback<T = Uninferred, A extends unknown[] = Uninferred, M extends Chart = RequestMachine>(
  task: Task<T, A>,
  options?: WriteOptions<NoInfer<T>, Given<A>, M>,
): AsyncResult<T, A, M>
export function useAsyncCallback(task: Config['task'], options?: object): unknown {
  return useRequest(writing, 'write', task, null, options)
}
