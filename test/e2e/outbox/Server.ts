import type { RequestListener } from 'node:http'
import { json } from 'node:stream/consumers'

/** `hold` applies a write, and never answers it. */
export type Fate = 'answer' | 'hold' | 'dropRequest' | 'dropAnswer' | 'fail'

/** A list of notes. It applies each `runId` once, so a call that came with two would show twice. */
export class Server {
  readonly applied: string[] = []
  readonly requests: { note: string; runId: string; tab: string; fate: Fate }[] = []
  decide: () => Fate | Promise<Fate> = () => 'answer'
  private readonly runIds = new Set<string>()

  readonly listener: RequestListener = async (request, response) => {
    const send = (value: unknown) =>
      response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(value))
    if (request.method === 'GET') return send(this.applied)
    const body: any = await json(request).catch(() => undefined)
    if (!body) return
    const fate = await this.decide()
    this.requests.push({ ...body, fate })
    if (fate === 'dropRequest') return response.destroy()
    if (fate === 'fail') return response.writeHead(503).end()
    if (!this.runIds.has(body.runId)) this.applied.push(body.note)
    this.runIds.add(body.runId)
    if (fate === 'dropAnswer') response.destroy()
    if (fate === 'answer') send(null)
  }
}
