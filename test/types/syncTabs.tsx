import { expectTypeOf } from 'vitest'
import { createCache, createPagedResource, createResource } from 'xstate-async-hooks'
import { syncTabs, type SyncedTabs } from 'xstate-async-hooks/sync'

const cache = createCache()
const user = createResource('user', async (_, id: number) => ({ id }))
const posts = createPagedResource('posts', async (_, page: number, topic: string) => ({ topic, next: page + 1 }), {
  firstPage: 1,
  nextPage: (last) => last.next,
})

const tabs = syncTabs(cache, { name: 'tabs', include: [user, posts] as const })
expectTypeOf(tabs).toEqualTypeOf<SyncedTabs>()
expectTypeOf(tabs.stop).toEqualTypeOf<() => void>()

// @ts-expect-error: tabs must say whose they are.
syncTabs(cache, { include: [user] })
// @ts-expect-error: nothing is shared unless it is named.
syncTabs(cache, { name: 'tabs' })
// @ts-expect-error: a key is no resource.
syncTabs(cache, { name: 'tabs', include: [user(1)] })
// @ts-expect-error: nor is any function.
syncTabs(cache, { name: 'tabs', include: [() => 1] })
