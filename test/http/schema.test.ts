import * as v from 'valibot'
import { describe, expect, test, vi } from 'vitest'
import { createRequest, fetchData, HttpError, ParseError } from 'xstate-async-hooks/core'
import { z } from 'zod'
import { reply, replyJson, startServer, type Handler } from '../support/server'

async function outcomeOf(handler: Handler, init: object) {
  const server = await startServer(handler)
  return fetchData(`${server.url}/?key=secret`, init).catch((error) => error)
}

describe.each<[string, any]>([
  ['zod', z.object({ id: z.string().regex(/^\d+$/).transform(Number) })],
  [
    'async zod',
    z.object({
      id: z
        .string()
        .refine(async (id) => /^\d+$/.test(id))
        .transform(Number),
    }),
  ],
  ['valibot', v.object({ id: v.pipe(v.string(), v.digits(), v.transform(Number)) })],
  [
    'async valibot',
    v.objectAsync({
      id: v.pipeAsync(
        v.string(),
        v.checkAsync(async (id) => /^\d+$/.test(id)),
        v.transform(Number),
      ),
    }),
  ],
])('a schema of %s', (_, schema) => {
  test('gives its output as the data', async () => {
    expect(await outcomeOf(replyJson({ id: '7', extra: true }), { schema })).toEqual({ id: 7 })
  })

  test('makes a mismatch a ParseError with issues, whose message quotes neither data nor query', async () => {
    const error = await outcomeOf(replyJson({ id: 'secret' }, 201), { schema })
    expect(error).toBeInstanceOf(ParseError)
    expect(error).toMatchObject({ status: 201, body: '{"id":"secret"}', issues: [{ message: expect.any(String) }] })
    expect(error.issues[0].path.map((part: any) => part.key ?? part)).toEqual(['id'])
    expect(error.message).toMatch(/schema.*error\.issues/)
    expect(error.message).not.toContain('secret')
  })

  test('is not retried', async () => {
    const server = await startServer(replyJson([]))
    const request = createRequest(() => fetchData(server.url, { schema }), { retry: { limit: 3, delay: 0 } })
    await expect(request.runAsync()).rejects.toBeInstanceOf(ParseError)
    expect(server.requests).toHaveLength(1)
  })
})

test('an empty body is tested as undefined', async () => {
  expect(await outcomeOf(reply(204), { schema: z.string() })).toMatchObject({ name: 'ParseError', body: '' })
  expect(await outcomeOf(reply(204), { schema: z.string().default('none') })).toBe('none')
})

test('the body of an HttpError is not tested, and broken JSON has no issues', async () => {
  const schema = z.number()
  expect(await outcomeOf(replyJson('no', 422), { schema })).toBeInstanceOf(HttpError)
  expect(await outcomeOf(reply(200, {}, '{'), { schema, parse: 'json' })).not.toHaveProperty('issues')
})

test('it tests what `parse` gives, even what JSON cannot hold', async () => {
  const parse = async (response: Response) => [BigInt(await response.text())]
  expect(await outcomeOf(reply(200, {}, '7'), { parse, schema: z.array(z.bigint()) })).toEqual([7n])
  expect(await outcomeOf(reply(200, {}, '7'), { parse, schema: z.string() })).toBeInstanceOf(ParseError)
})

test('a schema may be a function, and does not reach fetch', async () => {
  const schema = Object.assign(() => {}, { '~standard': { validate: () => ({ value: 'valid' }) } })
  const send = vi.fn(fetch)
  expect(await outcomeOf(replyJson(1), { schema, fetch: send })).toBe('valid')
  expect(send.mock.calls[0][1]).not.toHaveProperty('schema')
})

test('what a schema throws is the failure', async () => {
  const schema = v.pipe(v.string(), v.transform(JSON.parse))
  expect(await outcomeOf(replyJson('{'), { schema })).toBeInstanceOf(SyntaxError)
})

test.each([{ schema: { id: z.string() } }, { schema: z.any(), parse: 'response' }])(
  'a wrong use is refused before anything is sent (%#)',
  async (init: any) => {
    const server = await startServer(replyJson(1))
    await expect(fetchData(server.url, init)).rejects.toThrow('"schema" must')
    expect(server.requests).toEqual([])
  },
)
