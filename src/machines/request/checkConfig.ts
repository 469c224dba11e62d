import { checkAmount, checkChoice, rejectOption } from '../../policies/checkAmount'
import { checkInDevelopment, type Caller } from './checkInDevelopment'
import type { Config, Kind } from './context'
import type { Options } from './types'

const AMOUNTS = ['timeout', 'throttle', 'loadingDelay', 'minLoading'] as const
const READ_POLICIES = ['restart', 'queueLatest']
const WRITE_POLICIES = [...READ_POLICIES, 'queue', 'drop', 'once']

/**
 * Throws a `TypeError` that names the first option that is wrong; `caller` checks those that only it has. In
 * development, it warns of each of `ownOptions` (those that are no provider's defaults) that `caller` does not take.
 */
export function checkConfig(
  kind: Kind,
  { task, options }: Config,
  caller: Caller = kind,
  ownOptions: object = options,
): void {
  if (typeof task !== 'function') rejectOption('task', 'a function, such as () => load(id)', task)
  if (typeof options !== 'object' || !options || Array.isArray(options)) rejectOption('options', 'an object', options)
  const { retry, debounce, poll, reloadOnFocus, concurrency } = options

  for (const name of AMOUNTS) checkAmount(name, options[name])
  if (poll !== false && typeof poll !== 'function') checkAmount('poll', poll)
  if (typeof reloadOnFocus !== 'boolean') checkAmount('reloadOnFocus', reloadOnFocus)
  checkRetry(retry)
  if (debounce !== undefined) checkDebounce(options)

  checkChoice('concurrency', concurrency, kind === 'read' ? READ_POLICIES : WRITE_POLICIES)

  let checkMore: typeof checkInDevelopment | undefined
  try {
    if (process.env.NODE_ENV !== 'production') checkMore = checkInDevelopment
  } catch {
    // With no bundler, a browser has no `process`.
  }
  checkMore?.(options, caller, ownOptions)
}

/** Throws a `TypeError` unless `args` is an array or `null`. */
export function checkArgs(args: unknown): void {
  if (args !== null && !Array.isArray(args))
    rejectOption('args', 'an array ([] for none), or null to run nothing', args)
}

function checkRetry(retry: Options['retry']): void {
  if (!retry || typeof retry !== 'object') return void checkAmount('retry', retry)
  for (const name of ['limit', 'delay', 'factor', 'maxDelay'] as const) {
    if (name !== 'delay' || typeof retry.delay !== 'function') checkAmount(`retry.${name}`, retry[name])
  }
}

function checkDebounce({ debounce, throttle }: Options): void {
  if (throttle !== undefined) rejectOption('throttle', 'left out when "debounce" is set', throttle)
  if (!debounce || typeof debounce !== 'object') return void checkAmount('debounce', debounce)
  checkAmount('debounce.wait', debounce.wait ?? null)
  checkAmount('debounce.maxWait', debounce.maxWait)
}
