import type { IncomingMessage, RequestListener } from 'node:http'
import { text } from 'node:stream/consumers'
import { setTimeout } from 'node:timers/promises'
import { z } from 'zod'
import { CONDITIONS, type Condition } from '../src/model.ts'
import { createRoutes, type Answer, type Call } from './routes.ts'

/** The API as a listener for Node's HTTP server. The routes under `/server` make it misbehave. */
export function createApi(): RequestListener {
  const routes = createRoutes()
  const applied = new Map<string, Answer>()
  const failedLast = new Set<string>()
  let condition: Condition = 'normal'

  /** A write that is sent again with the same key gets its first answer, and changes nothing. */
  function answerOnce(call: Call, key?: string): Answer {
    if (!key) return routes.answer(call)
    const answer = applied.get(key) ?? structuredClone(routes.answer(call))
    if (answer[0] < 300) applied.set(key, answer)
    return answer
  }

  async function respond(request: IncomingMessage): Promise<Answer | undefined> {
    const call = await read(request)
    if (call.route === 'PUT /server/condition') condition = z.enum(CONDITIONS).parse(call.body)
    if (call.route === 'DELETE /server/tokens') routes.expireTokens()
    if (call.route.includes(' /server/')) return [200, condition]

    if (condition === 'offline') return undefined
    if (condition === 'slow') await setTimeout(1500)
    const answer = answerOnce(call, request.headersDistinct['idempotency-key']?.[0])

    // Every other request to an address fails, and at the worst moment: after the work is done.
    const address = `${call.route}?${call.query}`
    if (condition !== 'flaky' || failedLast.delete(address)) return answer
    failedLast.add(address)
    return [503, { message: 'The server is having trouble.' }]
  }

  return async (request, response) => {
    const answer = await respond(request).catch((error): Answer => {
      return [400, { message: error instanceof z.ZodError ? z.prettifyError(error) : String(error) }]
    })
    if (!answer) return void response.destroy()
    response.writeHead(answer[0], { 'content-type': 'application/json', 'cache-control': 'no-store' })
    response.end(JSON.stringify(answer[1]))
  }
}

async function read(request: IncomingMessage): Promise<Call> {
  const { pathname, searchParams } = new URL(request.url!, 'http://localhost')
  return {
    route: `${request.method} ${pathname}`,
    query: searchParams,
    token: request.headers.authorization?.replace('Bearer ', '') ?? '',
    body: JSON.parse((await text(request)) || 'null'),
  }
}
