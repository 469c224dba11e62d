import { ParseError, type RequestSummary } from '../errors/classes'
import { parseContentType } from './parseContentType'
import { readText } from './readText'

export type BodyFormat = 'auto' | 'json' | 'text' | 'blob' | 'arrayBuffer'

/** Reads a whole body. An empty one is `undefined`, and one that does not fit its format is a `ParseError`. */
export async function readBody(response: Response, wanted: BodyFormat, request: RequestSummary): Promise<unknown> {
  const declared = parseContentType(response.headers)
  const format = wanted === 'auto' ? declared.format : wanted

  if (format === 'blob') return response.blob().then((blob) => (blob.size ? blob : undefined))
  if (format === 'arrayBuffer') return response.arrayBuffer().then((bytes) => (bytes.byteLength ? bytes : undefined))

  const { text, undecodable } = await readText(response, declared.charset)
  const failure = { ...request, status: response.status, body: text }
  if (undecodable) throw new ParseError({ ...failure, expected: `${undecodable} text` })
  if (format === 'text') return text || undefined
  try {
    // Some frameworks send a space or a line break for "no content".
    return text.trim() ? JSON.parse(text) : undefined
  } catch (cause) {
    throw new ParseError({ ...failure, expected: 'JSON', cause })
  }
}
