import { createServer, type IncomingHttpHeaders, type OutgoingHttpHeaders, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { onTestFinished } from 'vitest'

export interface ReceivedRequest {
  method: string
  /** With its query string. */
  path: string
  headers: IncomingHttpHeaders
  body: string
  response: ServerResponse
  /** Resolves when the connection closes before the response has ended. */
  abandoned: Promise<void>
}

export type Handler = (request: ReceivedRequest, index: number) => void

export interface TestServer {
  url: string
  requests: ReceivedRequest[]
  /** Resolves with the request of that index, once its body has arrived. */
  received(index?: number): Promise<ReceivedRequest>
}

/**
 * Starts an HTTP server on a free loopback port, until the end of the current test. Request n goes to handler n, and
 * the last handler takes the rest. With no handler, requests wait until the test answers them.
 */
export async function startServer(...handlers: Handler[]): Promise<TestServer> {
  const requests: ReceivedRequest[] = []
  const waiting: (() => void)[] = []

  const server = createServer((incoming, response) => {
    const chunks: Buffer[] = []
    const abandoned = new Promise<void>((resolve) => response.on('close', () => response.writableEnded || resolve()))
    incoming.on('data', (chunk) => chunks.push(chunk))
    incoming.on('end', () => {
      const { method = '', url: path = '', headers } = incoming
      const request = { method, path, headers, body: Buffer.concat(chunks).toString(), response, abandoned }
      const index = requests.push(request) - 1
      ;(handlers[index] ?? handlers.at(-1))?.(request, index)
      waiting.splice(0).forEach((wake) => wake())
    })
  })
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve))
  onTestFinished(async () => {
    const closed = new Promise((resolve) => server.close(resolve))
    server.closeAllConnections()
    await closed
  })

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    requests,
    async received(index = 0) {
      while (!requests[index]) await new Promise<void>((wake) => waiting.push(wake))
      return requests[index]
    },
  }
}

/** Answers with exactly these bytes and headers. */
export function reply(status: number, headers: OutgoingHttpHeaders = {}, body?: string | Uint8Array): Handler {
  return ({ response }) => void response.writeHead(status, headers).end(body)
}

export function replyJson(value: unknown, status = 200, headers: OutgoingHttpHeaders = {}): Handler {
  return reply(status, { 'content-type': 'application/json', ...headers }, JSON.stringify(value))
}

/** Sends the headers and the start of a JSON body, and never the rest. */
export function stall(status = 200): Handler {
  return ({ response }) => void response.writeHead(status, { 'content-type': 'application/json' }).write('{"a":')
}
