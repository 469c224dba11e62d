import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { createApi, type ApiOptions } from './createApi.ts'

export interface RunningApi {
  /** As in `http://127.0.0.1:4000/api`. */
  url: string
  close(): Promise<void>
}

/**
 * Starts the API without the playground, on loopback. With no `port` it takes a free one.
 *
 * @example
 * const api = await startApi({ conditions: { latency: 20, failureRate: 0.1, lossRate: 0.1 } })
 * await fetch(`${api.url}/todos`)
 * await api.close()
 */
export async function startApi({ port = 0, ...options }: ApiOptions & { port?: number } = {}): Promise<RunningApi> {
  const server = createServer(createApi(options))
  await once(server.listen(port, '127.0.0.1'), 'listening')
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/api`,
    async close() {
      const closed = once(server.close(), 'close')
      server.closeAllConnections()
      await closed
    },
  }
}
