import type { AsyncError } from '../errors/Register'
import { extendMachine } from '../machines/extend/extendMachine'
import type { AnyRequestMachine, Chart } from '../machines/request/types'
import { statusOf } from '../policies/retry'
import { checkFunctions, isCalledWrite, type WithRecipe } from './recipe'

/** The options of `withConflict`, for a task with the args `A`. */
export interface ConflictOptions<A extends unknown[] = unknown[]> {
  /** The args that replace the other change: most often those that were sent, with the version that the failure names. */
  overwrite: (args: A, failure: AsyncError) => Readonly<NoInfer<A>>
  /** Whether a failure is a conflict. The default is a 409 or a 412. */
  when?: (failure: AsyncError) => boolean
}

interface Conflict {
  event: 'overwrite' | 'discard'
  state: 'conflict'
  guard: 'isConflict' | 'hasNobodyToResolve'
}

const isConflictStatus = (failure: unknown): boolean => [409, 412].includes(statusOf(failure) ?? 0)

/**
 * Holds a write that met a conflict in `conflict`, with its layers on show and the failure in `lastError`. `overwrite`
 * sends it again with other args, and `discard` cancels it. With its component gone, the failure takes its usual course.
 *
 * @example
 * const versioned = withConflict(requestMachine, {
 *   overwrite: ([edit]: [Edit], failure) => [{ ...edit, version: versionIn(failure) }],
 * })
 */
export function withConflict<M extends Chart, A extends unknown[] = unknown[]>(
  machine: M,
  options: ConflictOptions<A>,
): WithRecipe<M, Conflict>
export function withConflict(machine: AnyRequestMachine, options?: ConflictOptions): unknown {
  const { overwrite, when = isConflictStatus } = { ...options } as ConflictOptions
  checkFunctions({ overwrite, when })
  return extendMachine(machine, {
    reroute: { failure: { guard: 'isConflict', target: 'conflict' } },
    states: {
      conflict: {
        status: 'pending',
        phase: 'paused',
        on: {
          overwrite: { target: '$retry', args: ({ args, failure }) => overwrite(args, failure as AsyncError) },
          discard: '$cancel',
        },
        // Not `$cancel`, which would lose the edit in silence.
        always: { guard: 'hasNobodyToResolve', target: '$proceed' },
      },
    },
    guards: {
      isConflict: (scope) => isCalledWrite(scope) && when(scope.failure as AsyncError),
      hasNobodyToResolve: ({ isMounted }) => !isMounted,
    },
  })
}
