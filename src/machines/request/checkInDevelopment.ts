import { checkChoice, rejectOption } from '../../policies/checkAmount'
import type { Options } from './options'
import { reportUnknownOptions } from './reportUnknownOptions'

const FUNCTIONS = [
  'optimistic',
  'patches',
  'invalidates',
  'onStart',
  'onSuccess',
  'onError',
  'onCancel',
  'onSettled',
  'onRetry',
] as const

/** Finds the mistakes that the types rule out, and that show on the first render. A production build drops it. */
export function checkInDevelopment(options: Options, ownNames?: readonly string[]): void {
  const { waitForOnline, breaker, machine } = options
  for (const name of FUNCTIONS) {
    if (options[name] && typeof options[name] !== 'function') rejectOption(name, 'a function', options[name])
  }
  checkChoice('waitForOnline', waitForOnline, ['retries', true, false])
  if (breaker && !breaker['~gate']) rejectOption('breaker', 'made by createCircuitBreaker', breaker)
  if (machine && !machine.states?.active) rejectOption('machine', 'requestMachine or an extension of it', machine)
  reportUnknownOptions(options, ownNames)
}
