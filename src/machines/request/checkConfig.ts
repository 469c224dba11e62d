import { checkAmount } from '../../policies/checkAmount'
import { checkInDevelopment, type Caller } from './checkInDevelopment'
import type { Config, Kind } from './context'

const AMOUNT = /^(timeout|throttle|loadingDelay|minLoading|poll|reloadOnFocus|retry|debounce)$/

/**
 * Throws a `TypeError` that names the first option that is wrong; `caller` checks those that only it has. A number may
 * be wrong only in production, so it is checked there too. The types of the options are checked in development, with a
 * warning for each of `ownOptions` (those that are no provider's defaults) that `caller` does not take.
 */
export function checkConfig(kind: Kind, config: Config, caller?: Caller, ownOptions?: object): void {
  let check: typeof checkInDevelopment = checkInProduction
  try {
    if (process.env.NODE_ENV !== 'production') check = checkInDevelopment
  } catch {
    // With no bundler, a browser has no `process`.
  }
  check(kind, config, caller, ownOptions)
}

function checkInProduction(_: Kind, { options }: Config): void {
  for (const name in options) if (AMOUNT.test(name)) checkNumbers(name, options[name as keyof typeof options])
}

function checkNumbers(name: string, value: unknown): void {
  if (typeof value === 'number') checkAmount(name, value)
  else if (typeof value === 'object') for (const key in value) checkNumbers(`${name}.${key}`, value[key as never])
}
