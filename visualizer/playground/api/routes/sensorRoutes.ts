import type { ServerResponse } from 'node:http'
import type { Network } from '../createNetwork.ts'
import type { Routes, Stream } from '../router.ts'
import type { Reading } from '../types.ts'

const INTERVAL = 500
const BACKLOG = 40

function measure(id: number): Reading {
  const temperature = 22 + 2 * Math.sin(id / 7) + 0.5 * Math.sin(id / 1.7)
  return { id, temperature: Math.round(temperature * 10) / 10, humidity: Math.round(64 - 6 * Math.sin(id / 9)) }
}

export function sensorRoutes(network: Network): Routes {
  const listeners = new Set<ServerResponse>()

  const sendReadings: Stream = (response) => {
    let id = Math.floor(Date.now() / INTERVAL) - BACKLOG
    const sendOne = () => response.write(`data: ${JSON.stringify(measure(++id))}\n\n`)
    const timer = setInterval(() => (network.isDown() ? response.destroy() : sendOne()), INTERVAL)
    listeners.add(response)
    response.on('close', () => {
      clearInterval(timer)
      listeners.delete(response)
    })
    response.writeHead(200, { 'content-type': 'text/event-stream' })
    for (let count = 0; count < BACKLOG; count++) sendOne()
  }

  return {
    'GET /readings': () => sendReadings,
    'GET /readings/connections': () => ({ count: listeners.size }),
    'DELETE /readings/connections': () => listeners.forEach((response) => response.destroy()),
  }
}
