import { checkAmount } from '../../policies/checkAmount'
import { checkArgsInDevelopment, checkInDevelopment, type Caller } from './checkInDevelopment'
import type { Config, Kind } from './context'

const AMOUNTS = [
  'timeout',
  'throttle',
  'loadingDelay',
  'minLoading',
  'poll',
  'reloadOnFocus',
  'retry',
  'debounce',
] as const

/**
 * Throws a `TypeError` that names the first option that is wrong; `caller` checks those that only it has. A number may
 * be wrong only in production, so it is checked there too. The types of the options are checked in development, with a
 * warning for each of `ownOptions` (those that are no provider's defaults) that `caller` does not take.
 */
export function checkConfig(kind: Kind, config: Config, caller?: Caller, ownOptions?: object): void {
  let checkTypes: typeof checkInDevelopment | undefined
  try {
    if (process.env.NODE_ENV !== 'production') checkTypes = checkInDevelopment
  } catch {
    // With no bundler, a browser has no `process`.
  }
  checkTypes?.(kind, config, caller, ownOptions)
  for (const name of AMOUNTS) checkNumbers(name, config.options[name])
}

/** In development, throws a `TypeError` unless `args` is an array or `null`. */
export function checkArgs(args: unknown): void {
  let check: typeof checkArgsInDevelopment | undefined
  try {
    if (process.env.NODE_ENV !== 'production') check = checkArgsInDevelopment
  } catch {
    // With no bundler, a browser has no `process`.
  }
  check?.(args)
}

function checkNumbers(name: string, value: unknown): void {
  if (typeof value === 'number') checkAmount(name, value)
  else if (typeof value === 'object') for (const key in value) checkNumbers(`${name}.${key}`, value[key as never])
}
