import axios from 'axios'
import ky from 'ky'
import { describe, expect, test } from 'vitest'
import { createRequest, fetchData, isTransient } from 'xstate-async-hooks/core'
import { reply, startServer, type Handler } from '../support/server'

async function requestsMade(get: (url: string) => Promise<unknown>, handler: Handler, when?: typeof isTransient) {
  const server = await startServer(handler)
  const request = createRequest(() => get(server.url), { retry: { limit: 2, delay: 0, when } })
  await expect(request.runAsync()).rejects.toThrow()
  return server.requests.length
}

const hangUp: Handler = ({ response }) => void response.destroy()

describe.each([
  ['axios', (url) => axios.get(url, { proxy: false, maxRedirects: 0 })],
  ['ky', (url) => ky.get(url, { retry: 0, redirect: 'manual' }).text()],
])('with %s', (_, get) => {
  test.each([
    ['a 404', 1, reply(404)],
    ['a 302', 1, reply(302, { location: '/' })],
    ['a 429', 3, reply(429)],
    ['a 503', 3, reply(503)],
    ['a broken connection', 3, hangUp],
  ])('isTransient sends what ends in %s %i times', async (_, times, handler) => {
    expect(await requestsMade(get, handler, isTransient)).toBe(times)
  })

  test('the default rule repeats any failure', async () => {
    expect(await requestsMade(get, reply(404))).toBe(3)
  })
})

test.each([302, 304])('fetchData does not repeat a request that was answered %i', async (status) => {
  const post = (url) => fetchData(url, { method: 'POST', redirect: 'manual' })
  expect(await requestsMade(post, reply(status, { location: '/' }))).toBe(1)
})
