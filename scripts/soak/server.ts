// The playground's API, which also resets connections and stalls. It has its own process, and so its own heap.
import { once } from 'node:events'
import { createServer, type ServerResponse } from 'node:http'
import type { AddressInfo } from 'node:net'
import { createApi } from '../../visualizer/playground/api/createApi'

const api = createApi({ conditions: { failureRate: 0.1, lossRate: 0.05 } })
const faults = { resets: 0, stalls: 0 }
let isFlaky = true

/** The request is carried out all the same, so the client cannot know whether its write has landed. */
function spoil(response: ServerResponse, fault: keyof typeof faults): void {
  response.end = () => {
    faults[fault]++
    if (fault === 'resets') response.socket?.resetAndDestroy()
    else response.write('{')
    return response
  }
}

const server = createServer((request, response) => {
  const luck = isFlaky ? Math.random() : 1
  if (luck < 0.04) spoil(response, luck < 0.03 ? 'resets' : 'stalls')
  api(request, response)
})
await once(server.listen(0, '127.0.0.1'), 'listening')
const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/api`

process.on('disconnect', () => process.exit())
process.send!(url)

await once(process, 'message')
isFlaky = false
await fetch(`${url}/conditions`, { method: 'PATCH', body: JSON.stringify({ failureRate: 0 }) })
const orders = (await (await fetch(`${url}/orders`)).json()) as { item: string }[]
process.send!({ items: orders.map(({ item }) => item), faults })
