import { expectTypeOf } from 'vitest'
import { createCache, createRead, createRequest, createResource, fromTask } from 'xstate-async-hooks'
import { useAsync, useIsFetching, useRuns, type CancelReason, type RunRecord } from 'xstate-async-hooks'

const cache = createCache({ defaults: { reads: { retry: 2, meta: { isQuiet: true } }, writes: { timeout: 1000 } } })
const user = createResource('user', (_, id: number) => ({ id }), { meta: { area: 'people' } })

cache.on('error', ({ error, meta, duration }) => {
  expectTypeOf(error).toEqualTypeOf<Error>()
  expectTypeOf(meta).toEqualTypeOf<Record<string, unknown> | undefined>()
  expectTypeOf(duration).toBeNumber()
})
cache.on('cancel', ({ reason }) => expectTypeOf(reason).toEqualTypeOf<CancelReason>())
cache.on('success', ({ data }) => expectTypeOf(data).toBeUnknown())
// @ts-expect-error -- a start has no error
cache.on('start', ({ error }) => error)
// @ts-expect-error -- no such event
cache.on('settled', () => {})
// @ts-expect-error -- defaults are by kind
createCache({ defaults: { retry: 2 } })
// @ts-expect-error -- a write never polls by default
createCache({ defaults: { writes: { poll: 1000 } } })

expectTypeOf(createRequest((_, id: number) => `${id}`, { cache }).runAsync(1)).toEqualTypeOf<Promise<string>>()
expectTypeOf(createRead((_, id) => id, [1], { cache }).getState().data).toEqualTypeOf<number | undefined>()
fromTask(() => 1, { cache, meta: {} })
// @ts-expect-error -- it is no cache
createRequest(() => 1, { cache: {} })

export function Bar() {
  expectTypeOf(useIsFetching({ of: user.where((id) => id > 1), isBackground: false })).toBeNumber()
  expectTypeOf(useRuns((run) => run.kind === 'write')).toEqualTypeOf<readonly RunRecord[]>()
  // @ts-expect-error -- no such kind
  useRuns({ kind: 'query' })
  // @ts-expect-error -- a hook's cache is its provider's
  useAsync(() => 1, [], { cache })
}
