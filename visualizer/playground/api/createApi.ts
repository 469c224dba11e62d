import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http'
import { ApiError } from './ApiError.ts'
import { createLedger } from './createLedger.ts'
import { createNetwork } from './createNetwork.ts'
import { readBody } from './input.ts'
import { findRoute, isAccepted, type Routes, type Stream } from './router.ts'
import { createRoutes } from './routes/createRoutes.ts'
import type { Conditions } from './types.ts'

export interface ApiOptions {
  /** The conditions to start with. By default the API is fast and never fails. */
  conditions?: Partial<Conditions>
  /** Decides delays and failures. Pass a seeded one to repeat a run. */
  random?: () => number
}

interface Reply {
  status: number
  headers?: Record<string, string>
  value: unknown
}

/** Answers requests under `/api`, from data that it holds in memory. `GET /api` lists the routes. */
export function createApi({ conditions = {}, random = Math.random }: ApiOptions = {}): RequestListener {
  const createState = () => {
    const network = createNetwork(conditions, random)
    // Conditions do not apply to these, or a server that is down could never be brought back.
    const controls: Routes = {
      'GET /?': () =>
        Object.keys(routes)
          .slice(1)
          .map((route) => route.replace(' ', ' /api')),
      'POST /reset': () => void (state = createState()),
      ...network.routes,
    }
    const routes: Routes = { ...controls, ...createRoutes(network) }
    return { network, routes, controls: Object.values(controls), writeOnce: createLedger() }
  }
  let state = createState()

  async function answer(incoming: IncomingMessage): Promise<Reply> {
    const { network, routes, controls, writeOnce } = state
    const { method = 'GET', url = '/', headers } = incoming
    const [path = ''] = url.split('?')
    const body = await readBody(incoming)
    const { handler, id } = findRoute(routes, method, path)
    const handle = () => handler({ id, query: new URLSearchParams(url.slice(path.length)), headers, body })
    if (controls.includes(handler)) return succeed(handle())

    await network.travel()
    try {
      network.admit()
      if (method === 'GET') return succeed(handle())
      const { value, isReplay } = writeOnce(headers['idempotency-key'], { line: `${method} ${url}`, body }, handle)
      network.deliver()
      return { ...succeed(value), headers: isReplay ? { 'idempotent-replayed': 'true' } : {} }
    } finally {
      await network.travel()
    }
  }

  return async (request, response) => {
    try {
      send(response, await answer(request))
    } catch (error) {
      if (!response.destroyed) send(response, refuse(error))
    }
  }
}

/** Copies the value, so that an answer on its way does not see later writes. */
function succeed(value: unknown): Reply {
  if (isAccepted(value)) return { ...succeed(value.accepted), status: 202 }
  return {
    status: value === undefined ? 204 : 200,
    value: typeof value === 'function' ? value : structuredClone(value),
  }
}

function refuse(error: unknown): Reply {
  if (error instanceof ApiError)
    return { status: error.status, headers: error.headers, value: { message: error.message, ...error.details } }
  console.error(error)
  return { status: 500, value: { message: 'The API has a fault. Its terminal shows the cause.' } }
}

function send(response: ServerResponse, { status, headers, value }: Reply): void {
  if (response.destroyed) return
  response.setHeader('cache-control', 'no-store')
  if (typeof value === 'function') return (value as Stream)(response)
  if (value !== undefined) response.setHeader('content-type', 'application/json; charset=utf-8')
  response.writeHead(status, headers).end(JSON.stringify(value))
}
