/** A body as text. Where `undecodable` names a charset, the bytes did not fit it and `text` is only a best effort. */
export interface BodyText {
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
export async function readText(response: Response, declared: string | undefined): Promise<BodyText> {
  if (!hasStrictDecoder()) return { text: (await response.text()).replace(/^\ufeff/, '') }

  const bytes = new Uint8Array(await response.arrayBuffer())
  if (!bytes.length) return { text: '' }
  const charset = detectCharset(bytes, declared)
  try {
    const decoder = new TextDecoder(charset, { fatal: true })
    // Unless it is streaming, Node 20 reads the € and curly quotes of windows-1252 as control characters.
    return { text: decoder.decode(bytes, { stream: charset !== 'utf-8' }) + decoder.decode() }
  } catch {
    return { text: new TextDecoder().decode(bytes), undecodable: charset }
  }
}
