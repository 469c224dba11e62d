import type { Config } from '../machines/request/context'
import { readCharts } from '../machines/request/fastPath'
import type { Chart, ReadOptions, RequestMachine } from '../machines/request/types'
import type { Task, TaskOf, Uninferred } from '../machines/request/task'
import { readMembers } from './binding/RequestObserver'
import { useRequest, type AsyncResult } from './useRequest'

const reading = { charts: readCharts, members: readMembers }

/**
 * Runs `task` on mount and whenever `args` change. They are compared by value, and passed to the task after its
 * context; `null` runs nothing.
 *
 * @example
 * const user = useAsync(({ signal }, id) => api.user(id, signal), [userId], { retry: 3 })
 * if (user.status === 'success') return <h1>{user.data.name}</h1>
 */
export function useAsync<T = Uninferred, A extends unknown[] = [], M extends Chart = RequestMachine>(
  task: TaskOf<T, A>,
  args: readonly [...A] | null,
  options?: ReadOptions<NoInfer<T>, NoInfer<A>, M>,
): AsyncResult<T, A, M>
/**
 * Runs `task` on mount and whenever `args` change, with the type of `args` taken from the task.
 *
 * @example
 * const loadUser = ({ signal }: TaskContext, id: number) => api.user(id, signal)
 * const user = useAsync(loadUser, [userId])
 */
export function useAsync<T = Uninferred, A extends unknown[] = [], M extends Chart = RequestMachine>(
  task: Task<T, A>,
  args: NoInfer<Readonly<A>> | null,
  options?: ReadOptions<NoInfer<T>, NoInfer<A>, M>,
): AsyncResult<T, A, M>
export function useAsync(task: unknown, args: unknown, options?: object): unknown {
  return useRequest(reading, 'read', task as Config['task'], args as unknown[] | null, options)
}
