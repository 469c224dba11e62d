'use client'

export { createWrite, type AnyWrite, type StoredWriteOptions, type Write, type WriteCall } from './outbox/createWrite'
export { createOutbox } from './outbox/createOutbox'
export type { Outbox, OutboxCall, OutboxOptions } from './outbox/types'
export { useOutbox } from './outbox/useOutbox'
export { syncTabs, type SyncedTabs, type SyncTabsOptions } from './tabs/syncTabs'
