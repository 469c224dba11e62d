import { withDefaults, type ProviderScope } from '../../hooks/ScopeContext'
import { checkConfig } from '../../machines/request/checkConfig'
import type { Kind } from '../../machines/request/context'
import type { AnyRequestMachine, Options, ReadOptions } from '../../machines/request/types'
import { rejectOption } from '../../policies/checkAmount'
import { isRetriedByDefault, type RetryOptions } from '../../policies/retry'
import { finalErrors } from './FetchError'

/** Those that say when and how often a function runs. The rest shape a state that React Async does not have. */
const NAMES = [
  'retry',
  'onRetry',
  'timeout',
  'debounce',
  'throttle',
  'poll',
  'pollWhenHidden',
  'waitForOnline',
  'reloadOnFocus',
  'reloadOnReconnect',
  'breaker',
  'label',
  'meta',
  'machine',
  'inspect',
  'environment',
] as const

/** What `asyncOptions` takes. Each has the meaning that it has in the main entry. */
export type ChartOptions<T> = Pick<ReadOptions<T, unknown[], AnyRequestMachine>, (typeof NAMES)[number]>

/** Throws a `TypeError` that names the first of `asyncOptions` that is wrong. */
export function checkChartOptions(options: unknown): void {
  if (options === undefined) return
  if (typeof options !== 'object' || !options) rejectOption('asyncOptions', 'an object', options)
  for (const [name, value] of Object.entries(options as object)) {
    if (value === undefined || (NAMES as readonly string[]).includes(name)) continue
    throw new TypeError(`"asyncOptions" does not take "${name}". It takes ${NAMES.join(', ')}.`)
  }
  checkConfig('read', { task: () => {}, options: options as Options })
}

/** The chart's options for `promiseFn`, which is a read, or for `deferFn`, which is a write. */
export function chartOptionsFor(kind: Kind, props: Record<string, unknown>, scope: ProviderScope): Options {
  const given = withDefaults(scope[kind], (props.asyncOptions ?? {}) as Options)
  const options: Options = Object.fromEntries(NAMES.map((name) => [name, given[name]]))
  options.label ??= props.debugLabel as string | undefined
  options.retry &&= withDefaultWhen(options.retry)
  options.concurrency = 'restart'
  // React Async hands on the very value that a promise gave.
  options.shareStructure = false
  // A promise has one outcome, however often it is awaited.
  if (kind === 'read' && props.promise)
    options.retry = options.poll = options.reloadOnFocus = options.reloadOnReconnect = undefined
  // Polling a form's data must not submit it again.
  if (kind === 'write' && (props.promiseFn || props.promise)) options.poll = undefined
  return options
}

function withDefaultWhen(retry: number | RetryOptions): RetryOptions {
  const long = typeof retry === 'object' ? retry : { limit: retry }
  return { ...long, when: long.when ?? ((error) => !finalErrors.has(error) && isRetriedByDefault(error)) }
}
