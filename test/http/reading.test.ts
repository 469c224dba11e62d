import { gzipSync } from 'node:zlib'
import { describe, expect, test } from 'vitest'
import { fetchData, ParseError } from 'xstate-async-hooks/core'
import { reply, startServer } from '../support/server'

const utf16le = (text: string) => Buffer.from(text, 'utf16le')
const utf16be = (text: string) => utf16le(text).swap16()
const latin1 = (text: string) => Buffer.from(text, 'latin1')

async function read(type: string | string[] | undefined, body: string | Uint8Array, init = {}) {
  const server = await startServer(reply(200, type ? { 'CONTENT-type': type } : {}, body))
  return fetchData(server.url, init)
}

describe.each([
  ['application/json', '{"name":"Zoë Müller"}', { name: 'Zoë Müller' }],
  ['text/plain', 'Zoë Müller\r\n', 'Zoë Müller\r\n'],
])('%s gives the same result', (type, text, expected) => {
  test.each([
    ['in UTF-8', '', text],
    ['with a byte-order mark', '', '\ufeff' + text],
    ['in UTF-16LE with a mark', '', utf16le('\ufeff' + text)],
    ['in UTF-16BE with a mark', '', utf16be('\ufeff' + text)],
    ['in declared UTF-16LE', '; charset=utf-16le', utf16le(text)],
    ['in declared UTF-16BE', '; charset=UTF-16BE', utf16be(text)],
    ['in "UTF-16" that the mark shows to be big-endian', '; charset=utf-16', utf16be('\ufeff' + text)],
    ['in Latin-1', ';charset=ISO-8859-1', latin1(text)],
    ['with a quoted charset after another parameter', '; v=1; Charset="latin1"', latin1(text)],
    ['with a mark that contradicts the header', '; charset=iso-8859-1', '\ufeff' + text],
    ['with an empty charset', '; charset=', text],
  ])('%s', async (_, parameters, body) => {
    expect(await read(type + parameters, body)).toEqual(expected)
  })

  test('with its type in capitals, or sent twice', async () => {
    expect(await read(type.toUpperCase(), text)).toEqual(expected)
    expect(await read([type, `${type}; charset=utf-8`], text)).toEqual(expected)
  })

  test('compressed', async () => {
    const server = await startServer(reply(200, { 'content-type': type, 'content-encoding': 'gzip' }, gzipSync(text)))
    expect(await fetchData(server.url)).toEqual(expected)
  })

  test.each([
    ['Latin-1 that is not declared', '', latin1(text), 'utf-8'],
    ['UTF-16LE that is neither marked nor declared', '', utf16le('"plain"'), 'utf-16'],
    ['UTF-16BE that is neither marked nor declared', '', utf16be('"plain"'), 'utf-16'],
    ['UTF-16 that is cut short', '; charset=utf-16le', utf16le(text).subarray(0, 5), 'utf-16le'],
    ['an unknown charset', '; charset=klingon', latin1(text), 'klingon'],
    ['UTF-32', '', Buffer.from([0xff, 0xfe, 0, 0, 0x31, 0, 0, 0]), 'utf-32'],
  ])('or an error that names the cause: %s', async (_, parameters, body, cause) => {
    const error = await read(type + parameters, body).catch((error) => error)
    expect(error).toBeInstanceOf(ParseError)
    expect(error.message).toContain(cause)
  })
})

describe('JSON that is valid UTF-8', () => {
  test.each(['utf8mb4', 'ISO-8859-1', 'us-ascii', 'windows-1252', 'Shift_JIS', 'binary', 'utf8'])(
    'is read so under the label %s',
    async (label) => {
      expect(await read(`application/json; charset=${label}`, '"Zoë 日本"')).toBe('Zoë 日本')
      expect(await read(`text/html; charset=${label}`, '"Zoë"', { parse: 'json' })).toBe('Zoë')
    },
  )

  test('is read so in an error too, where other text goes by its label', async () => {
    const type = { 'content-type': 'text/plain; charset=latin1' }
    const server = await startServer(reply(400, type, '"é"'), reply(400, type, 'é'))
    await expect(fetchData(server.url)).rejects.toMatchObject({ body: 'é' })
    await expect(fetchData(server.url)).rejects.toMatchObject({ body: 'Ã©' })
  })

  test('changes nothing for text, or for a charset that only looks like ASCII', async () => {
    expect(await read('text/plain; charset=latin1', 'é')).toBe('Ã©')
    expect(await read('application/json; charset=iso-2022-jp', '"\x1b$BF|K\\\x1b(B"')).toBe('日本')
    await expect(read('text/plain; charset=klingon', 'a')).rejects.toThrow('klingon')
  })
})

test('windows-1252 and Shift JIS keep their own characters', async () => {
  expect(await read('text/plain; charset=windows-1252', Buffer.from([0x80, 0x93, 0x94]))).toBe('€“”')
  expect(await read('text/plain; charset=Shift_JIS', Buffer.from([0x93, 0xfa, 0x96, 0x7b]))).toBe('日本')
})

describe('auto goes by content type', () => {
  test.each(['application/problem+json', 'application/vnd.api+JSON ; ext=a', 'text/json'])('%s is JSON', async (type) =>
    expect(await read(type, '[1]')).toEqual([1]),
  )

  test.each([
    ['text/html; charset=utf-8', 'application/json'],
    ['application/json', 'text/plain'],
    ['application/octet-stream', 'application/problem+json; charset=utf-8'],
  ])('%s and %s, sent together, are JSON', async (...types) => expect(await read(types, '[1]')).toEqual([1]))

  test.each(['text/html', 'text/csv; note=application/json', 'text/csv; note="a,application/json;"'])(
    '%s is text',
    async (type) => expect(await read(type, '[1]')).toBe('[1]'),
  )

  test.each(['image/png', 'application/x-ndjson', 'application/json-seq', undefined])('%s is a Blob', async (type) => {
    const blob = await read(type, '[1]')
    expect(blob).toBeInstanceOf(Blob)
    expect(await blob.text()).toBe('[1]')
  })

  test.each([[null], [0], [false], ['']])('JSON %j is data', async (value) =>
    expect(await read('application/json', JSON.stringify(value))).toBe(value),
  )
})

describe('parse overrides the content type', () => {
  test('json and text, still in the declared charset', async () => {
    expect(await read('text/html; charset=latin1', latin1('"é"'), { parse: 'json' })).toBe('é')
    expect(await read('application/json; charset=latin1', latin1('"é"'), { parse: 'text' })).toBe('"é"')
  })

  test('blob, arrayBuffer and response', async () => {
    expect(await read('application/json', '12', { parse: 'blob' })).toMatchObject({ size: 2, type: 'application/json' })
    expect(new Uint8Array(await read('text/plain', '12', { parse: 'arrayBuffer' }))).toEqual(Uint8Array.of(49, 50))
    expect(await (await read('text/plain', '12', { parse: 'response' })).text()).toBe('12')
  })

  test('a function, whose own error is kept', async () => {
    expect(await read('text/plain', '12', { parse: async (response) => +(await response.text()) })).toBe(12)
    const invalid = new TypeError('not a user')
    await expect(read('text/plain', '12', { parse: () => Promise.reject(invalid) })).rejects.toBe(invalid)
  })
})

describe('an empty body is undefined', () => {
  test.each(['application/json', 'text/plain; charset=klingon', 'image/png', undefined])('as %s', async (type) =>
    expect(await read(type, '')).toBeUndefined(),
  )

  test.each(['json', 'text', 'blob', 'arrayBuffer'])('with parse: %s', async (parse) =>
    expect(await read('application/json', '', { parse })).toBeUndefined(),
  )

  test.each(['\ufeff', ' ', '\r\n'])('as is JSON that holds only %j', async (body) =>
    expect(await read('application/json', body)).toBeUndefined(),
  )

  test('in a 204, and in the answer to HEAD', async () => {
    const json = { 'content-type': 'application/json' }
    const server = await startServer(reply(204, json), reply(200, { ...json, 'content-length': 20 }))
    expect(await fetchData(server.url)).toBeUndefined()
    expect(await fetchData(server.url, { method: 'HEAD' })).toBeUndefined()
  })
})
