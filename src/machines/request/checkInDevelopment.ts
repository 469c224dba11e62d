import { checkAmount, checkChoice, rejectOption } from '../../policies/checkAmount'
import type { RetryOptions } from '../../policies/retry'
import type { Config, Kind } from './context'
import type { Callbacks, CommonOptions, Options, ReadOptions, WriteOptions } from './types'

/** The names of a type's keys. It is a record, so that a new option does not compile until it is listed. */
const namesOf = <Name extends string>(record: Record<Name, true>): string[] => Object.keys(record)

type Common = keyof CommonOptions<unknown, [], unknown>
type Callback = keyof Callbacks<unknown, []>

/** In a function, so that a production build can drop all of it. */
function listOptions() {
  const callbacks = namesOf<Callback>({
    onCancel: true,
    onError: true,
    onRetry: true,
    onSettled: true,
    onStart: true,
    onSuccess: true,
  })
  const common = namesOf<Exclude<Common, Callback>>({
    breaker: true,
    debounce: true,
    environment: true,
    initialData: true,
    inspect: true,
    label: true,
    loadingDelay: true,
    machine: true,
    meta: true,
    minLoading: true,
    poll: true,
    pollWhenHidden: true,
    retry: true,
    shareStructure: true,
    throttle: true,
    throwOnError: true,
    timeout: true,
    waitForOnline: true,
  }).concat(callbacks)
  const read = namesOf<Exclude<keyof ReadOptions, Common>>({
    concurrency: true,
    enabled: true,
    keepPreviousData: true,
    placeholderData: true,
    reloadOnFocus: true,
    reloadOnMount: true,
    reloadOnReconnect: true,
  }).concat(common)
  const write = namesOf<Exclude<keyof WriteOptions, Common>>({
    cancelOnUnmount: true,
    concurrency: true,
    invalidates: true,
    optimistic: true,
    patches: true,
  }).concat(common)
  const useSuspenseResource = [...callbacks, 'poll', 'reloadOnMount', 'select']
  const watch = [...useSuspenseResource, 'debounce', 'enabled', 'load', 'loadingDelay', 'minLoading', 'placeholderData']
  const useResources = [...watch, 'throwOnError']
  const shared = ['breaker', 'machine', 'meta', 'poll', 'reloadOnFocus', 'reloadOnReconnect', 'retry', 'timeout']
  return {
    read,
    write,
    useAsyncPages: [...read, 'firstPage', 'nextPage', 'previousPage', 'maxPages'],
    useAsyncPool: [...write, 'key', 'limit'],
    createResource: [...shared, 'gcTime', 'key', 'pollWhenHidden', 'shareStructure', 'staleTime', 'waitForOnline'],
    useResource: [...useResources, 'keepPreviousData'],
    useResources,
    useSuspenseResource,
    useSuspenseResources: useSuspenseResource,
    'cache.watch': watch,
    retry: namesOf<keyof RetryOptions>({
      delay: true,
      factor: true,
      jitter: true,
      limit: true,
      maxDelay: true,
      when: true,
    }),
  }
}

/** Who was given the options. Each takes its own set of names. */
export type Caller = Exclude<keyof ReturnType<typeof listOptions>, 'retry'>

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

let names: ReturnType<typeof listOptions> | undefined
let reported: Set<string> | undefined

const AMOUNTS = ['timeout', 'throttle', 'loadingDelay', 'minLoading'] as const
const READ_POLICIES = ['restart', 'queueLatest']
const WRITE_POLICIES = ['restart', 'queueLatest', 'queue', 'drop', 'once']

/** Throws a `TypeError` unless `args` is an array or `null`. */
export function checkArgs(args: unknown): void {
  if (args !== null && !Array.isArray(args))
    rejectOption('args', 'an array ([] for none), or null to run nothing', args)
}

/** The checks for mistakes that show on the first run, and that TypeScript finds too. */
export function checkInDevelopment(
  kind: Kind,
  config: Config,
  caller: Caller = kind,
  ownOptions: object = config.options,
): void {
  const { task, options } = config
  if (typeof task !== 'function') rejectOption('task', 'a function, such as () => load(id)', task)
  if (typeof options !== 'object' || !options || Array.isArray(options)) rejectOption('options', 'an object', options)
  const { retry, debounce, poll, reloadOnFocus, concurrency, waitForOnline, breaker, machine } = options

  for (const name of AMOUNTS) checkAmount(name, options[name])
  if (poll !== false && typeof poll !== 'function') checkAmount('poll', poll)
  if (typeof reloadOnFocus !== 'boolean') checkAmount('reloadOnFocus', reloadOnFocus)
  checkRetry(retry)
  if (debounce !== undefined) checkDebounce(options)
  checkChoice('concurrency', concurrency, kind === 'read' ? READ_POLICIES : WRITE_POLICIES)
  for (const name of FUNCTIONS) {
    if (options[name] && typeof options[name] !== 'function') rejectOption(name, 'a function', options[name])
  }
  checkChoice('waitForOnline', waitForOnline, ['retries', true, false])
  if (breaker && !breaker['~gate']) rejectOption('breaker', 'made by createCircuitBreaker', breaker)
  if (machine && !machine.states?.active) rejectOption('machine', 'requestMachine or an extension of it', machine)
  if ('args' in config) checkArgs(config.args)
  warnOfUnknownNames(options, caller, ownOptions)
}

/** It throws nothing, since an app may pass on a wider object. */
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

function warnOfUnknownNames(options: Options, caller: Caller, ownOptions: object): void {
  const { retry: retryNames, ...taken } = (names ??= listOptions())
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || taken[caller].includes(name)) continue
    const takers = (Object.keys(taken) as Caller[]).filter((other) => taken[other].includes(name))
    // A provider's defaults are for many hooks, and each takes those that it knows.
    if (Reflect.get(ownOptions ?? {}, name) === undefined && takers.length) continue
    warn(caller, name, adviceFor(caller, takers))
  }
  if (typeof options.retry !== 'object') return
  for (const name in options.retry) if (!retryNames.includes(name)) warn(caller, `retry.${name}`, adviceFor(caller, []))
}

function adviceFor(caller: Caller, takers: Caller[]): string {
  const [first] = takers
  if (!first) return 'Check its name in the API reference.'
  if (/Resource|watch/.test(caller) && takers.includes('createResource')) return 'Give it to createResource.'
  return first === 'read' || first === 'write' ? `It is for a hook that runs a ${first}.` : `Give it to ${first}.`
}

function warn(caller: Caller, name: string, advice: string): void {
  const id = `${caller} ${name}`
  if ((reported ??= new Set()).has(id)) return
  reported.add(id)
  console.warn(`[xstate-async-hooks] "${name}" is no option here, and is ignored. ${advice}`)
}
