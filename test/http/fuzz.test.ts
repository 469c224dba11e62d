import fc from 'fast-check'
import { expect, test } from 'vitest'
import { fetchData } from 'xstate-async-hooks/core'

const settings = { seed: 20_240_229, numRuns: 400 }

const headerOf = (...pieces: string[]) =>
  fc
    .array(fc.oneof(fc.constantFrom(...pieces), fc.string({ maxLength: 3 })), { maxLength: 6 })
    .map((parts) => parts.join(''))

const answer = (body: BodyInit | null, init: ResponseInit) =>
  fetchData('/fuzz', { fetch: async () => new Response(body, init) })

const waitFor = (headers: HeadersInit) =>
  answer(null, { status: 429, headers }).catch((error) => {
    expect(error.name).toBe('HttpError')
    return error.retryAfter
  })

test('any Retry-After gives a wait that is not negative, or none', () =>
  fc.assert(
    fc.asyncProperty(
      headerOf('1', '9'.repeat(400), '.', '-', 'Sun, ', '06 Nov 1994 ', '99 Foo 0 ', '08:49:37 ', 'GMT'),
      async (value) => {
        expect(await waitFor({ 'retry-after': value })).toSatisfy((ms) => ms === undefined || ms >= 0)
      },
    ),
    settings,
  ))

test('seconds and dates give exactly the wait that was meant', () =>
  fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 4e9 }), fc.nat(1e7), async (now, seconds) => {
      const at = (time: number) => new Date(time * 1000).toUTCString()
      expect(await waitFor({ 'retry-after': `${seconds}` })).toBe(seconds * 1000)
      expect(await waitFor({ 'retry-after': at(now + seconds), date: at(now) })).toBe(seconds * 1000)
    }),
    settings,
  ))

test('any content type and body give a result, or an error of ours that names the request', async () => {
  const outcomes = new Set<string>()
  await fc.assert(
    fc.asyncProperty(
      fc.constantFrom('application/json', 'TEXT/plain', 'a/b+json', 'image/png', ''),
      headerOf(';', '; charset=', '; charset=utf-16', '; charset=latin1', '"', ',', 'utf-8', 'replacement'),
      fc.oneof(fc.uint8Array(), fc.json()),
      fc.constantFrom(200, 500),
      async (type, rest, body, status) => {
        const outcome = await answer(body, { status, headers: { 'content-type': type + rest } }).then(
          () => 'data',
          (error) => (expect(error.message).toMatch(/^GET \/fuzz /), error.name),
        )
        expect(status === 200 ? ['data', 'ParseError'] : ['HttpError']).toContain(outcome)
        outcomes.add(outcome)
      },
    ),
    settings,
  )
  expect(outcomes.size).toBe(3)
})

test('any JSON comes back the same from any Unicode encoding', () =>
  fc.assert(
    fc.asyncProperty(fc.json({ stringUnit: 'binary' }), async (json) => {
      const marked = Buffer.from('\ufeff' + json, 'utf16le')
      for (const body of [json, '\ufeff' + json, marked, Buffer.from(marked).swap16()]) {
        expect(await answer(body, { headers: { 'content-type': 'application/json' } })).toEqual(JSON.parse(json))
      }
    }),
    { ...settings, numRuns: 100 },
  ))
