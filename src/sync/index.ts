'use client'

export { createWrite, type StoredWriteOptions, type Write, type WriteCall } from './outbox/createWrite'
