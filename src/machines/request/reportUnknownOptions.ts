import type { RetryOptions } from '../../policies/retry'
import type { Options } from './options'

/** What the hooks that are built on a request add to its options. */
type AddedName = 'firstPage' | 'nextPage' | 'key' | 'limit' | 'manual' | 'select'

// A record, so that a new option does not compile until it is listed.
const OPTIONS: Record<keyof Options | AddedName, true> = {
  breaker: true,
  cancelOnUnmount: true,
  concurrency: true,
  debounce: true,
  enabled: true,
  environment: true,
  firstPage: true,
  initialData: true,
  inspect: true,
  invalidates: true,
  isFresh: true,
  keepPreviousData: true,
  key: true,
  label: true,
  limit: true,
  loadingDelay: true,
  machine: true,
  manual: true,
  minLoading: true,
  nextPage: true,
  onCancel: true,
  onError: true,
  onRetry: true,
  onSettled: true,
  onStart: true,
  onSuccess: true,
  optimistic: true,
  patches: true,
  poll: true,
  pollWhenHidden: true,
  reloadOnFocus: true,
  reloadOnMount: true,
  reloadOnReconnect: true,
  retry: true,
  select: true,
  shareStructure: true,
  throttle: true,
  throwOnError: true,
  timeout: true,
  waitForOnline: true,
}

const RETRY: Record<keyof RetryOptions, true> = {
  limit: true,
  delay: true,
  factor: true,
  maxDelay: true,
  jitter: true,
  when: true,
}

let reported: Set<string> | undefined

/** Warns once of each name that is no option. It throws nothing, since an app may pass on a wider object. */
export function reportUnknownOptions(options: Options, ownNames?: readonly string[]): void {
  reportUnknown('', options, OPTIONS, ownNames)
  if (typeof options.retry === 'object') reportUnknown('retry.', options.retry, RETRY)
}

function reportUnknown(prefix: string, given: object, known: object, ownNames?: readonly string[]): void {
  for (const key in given) {
    const name = prefix + key
    if (Object.hasOwn(known, key) || ownNames?.includes(key) || (reported ??= new Set()).has(name)) continue
    reported.add(name)
    const advice =
      name === 'staleTime' || name === 'gcTime' ? 'Give it to createResource.' : 'Check its name in the API reference.'
    console.warn(`[xstate-async-hooks] "${name}" is no option here, and is ignored. ${advice}`)
  }
}
