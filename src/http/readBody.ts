import { ParseError, type RequestSummary } from '../errors/classes'

export type BodyFormat = 'auto' | 'json' | 'text' | 'blob' | 'arrayBuffer'

/** Reads a whole body. An empty one is `undefined`, and one that does not fit its format is a `ParseError`. */
export async function readBody(response: Response, wanted: BodyFormat, request: RequestSummary): Promise<unknown> {
  const declared = parseContentType(response.headers)
  const format = wanted === 'auto' ? declared.format : wanted

  if (format === 'blob') return response.blob().then((blob) => (blob.size ? blob : undefined))
  if (format === 'arrayBuffer') return response.arrayBuffer().then((bytes) => (bytes.byteLength ? bytes : undefined))

  const decode = await decoderOf(response)
  const { charset } = declared
  if (format === 'json' && charset && !/^utf-(8|16)/.test(charset)) {
    // JSON is UTF-8 by its standard, and servers add labels such as "utf8mb4" or their default, Latin-1, all the same.
    try {
      return parse(decode('utf-8'), format, response, request)
    } catch {
      // Then the label may be right.
    }
  }
  return parse(decode(charset), format, response, request)
}

function parse(body: BodyText, format: 'json' | 'text', { status }: Response, request: RequestSummary): unknown {
  const { text, undecodable } = body
  const failure = { ...request, status, body: text }
  if (undecodable) throw new ParseError({ ...failure, expected: `${undecodable} text` })
  if (format === 'text') return text || undefined
  try {
    // Some frameworks send a space or a line break for "no content".
    return text.trim() ? JSON.parse(text) : undefined
  } catch (cause) {
    throw new ParseError({ ...failure, expected: 'JSON', cause })
  }
}

function parseContentType(headers: Headers): { format: 'json' | 'text' | 'blob'; charset: string | undefined } {
  const value = (headers.get('content-type') ?? '').toLowerCase()
  // A header that was sent twice arrives joined by a comma.
  const types = value.replace(/"[^"]*"/g, '').split(',')
  const has = (pattern: RegExp): boolean => types.some((type) => pattern.test(type))
  return {
    format: has(/^[^;]*[/+]json\s*(;|$)/) ? 'json' : value.startsWith('text/') ? 'text' : 'blob',
    charset: /;\s*charset\s*=\s*["']?([\w.:-]+)/.exec(value)?.[1],
  }
}

/** A body as text. Where `undecodable` names a charset, the bytes did not fit it and `text` is only a best effort. */
interface BodyText {
  text: string
  undecodable?: string
}

// No decoder knows the names "utf-32" and "unmarked utf-16", so those end in an error instead of text full of NULs.
function detectCharset([a, b, c, d]: Uint8Array, declared: string | undefined): string {
  if (a === 0xef && b === 0xbb && c === 0xbf) return 'utf-8'
  if (a === 0xfe && b === 0xff) return 'utf-16be'
  if (a === 0xff && b === 0xfe) return c === 0 && d === 0 ? 'utf-32' : 'utf-16le'
  return declared ?? ((a === 0 && b) || (a && b === 0 && d === 0) ? 'unmarked utf-16' : 'utf-8')
}

/** Older React Native has no decoder but the one inside its `fetch`, and a common polyfill refuses `fatal`. */
function hasStrictDecoder(): boolean {
  try {
    return !!new TextDecoder('utf-8', { fatal: true })
  } catch {
    return false
  }
}

/** Decodes by byte-order mark, else by the declared charset, else as UTF-8. `response.text()` knows only the last. */
async function decoderOf(response: Response): Promise<(declared: string | undefined) => BodyText> {
  if (!hasStrictDecoder()) {
    const text = (await response.text()).replace(/^\ufeff/, '')
    return () => ({ text })
  }
  const bytes = new Uint8Array(await response.arrayBuffer())
  return (declared) => (bytes.length ? decodeAs(detectCharset(bytes, declared), bytes) : { text: '' })
}

function decodeAs(charset: string, bytes: Uint8Array): BodyText {
  try {
    const decoder = new TextDecoder(charset, { fatal: true })
    // Unless it is streaming, Node 20 reads the € and curly quotes of windows-1252 as control characters.
    return { text: decoder.decode(bytes, { stream: charset !== 'utf-8' }) + decoder.decode() }
  } catch {
    return { text: new TextDecoder().decode(bytes), undecodable: charset }
  }
}
