import { vi } from 'vitest'
import type { TestServer } from '../support/server'

const { fetch } = globalThis

/** Resolves the samples' relative URLs against a test server, as a page that it served would. */
export function sendFetchTo({ url }: TestServer): void {
  vi.stubGlobal('fetch', (path: string, init: RequestInit) => fetch(url + path, init))
}
