import type { Store } from '../../cache/Store'
import { resolveEnvironment } from '../../environment/resolveEnvironment'
import type { Config } from '../../machines/request/context'
import type { Options } from '../../machines/request/types'
import { backoffDelay, isTransient } from '../../policies/retry'
import { withDefaults } from '../../runtime/defaults'
import type { AnyWrite } from './createWrite'

/** What the calls of a write run with: its own options, over the cache's defaults, over those of an outbox. */
export function writeConfig(write: AnyWrite, { registry, options: cache }: Store): Config {
  const { task, options: own } = write['~config'] as Config
  const given = withDefaults(registry.write, own)
  const environment = cache.environment ?? given.environment
  const retry = typeof given.retry === 'number' ? { limit: given.retry } : (given.retry ?? {})
  const options: Options = {
    ...given,
    label: write.name,
    environment,
    debounce: undefined,
    throttle: undefined,
    retry: {
      limit: retry.limit ?? Infinity,
      when: retry.when ?? isTransient,
      // No `Retry-After` is too long to wait for, and yet the backoff keeps its usual ceiling.
      maxDelay: retry.maxDelay ?? Infinity,
      delay: (failures, error) => backoffDelay(retry, failures, error, resolveEnvironment(environment).random),
    },
  }
  return { task, options }
}
