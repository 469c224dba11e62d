'use client'

export { createWrite, type StoredWriteOptions, type Write, type WriteCall } from './outbox/createWrite'
export { syncTabs, type SyncedTabs, type SyncTabsOptions } from './tabs/syncTabs'
