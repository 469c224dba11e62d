/** How to read a body, going by its `Content-Type`. */
export interface ContentType {
  format: 'json' | 'text' | 'blob'
  charset: string | undefined
}

export function parseContentType(headers: Headers): ContentType {
  const value = (headers.get('content-type') ?? '').toLowerCase()
  return {
    // A comma ends the type too: a header that was sent twice arrives joined by one.
    format: /^[^;,]*[/+]json\s*([;,]|$)/.test(value) ? 'json' : value.startsWith('text/') ? 'text' : 'blob',
    charset: /;\s*charset\s*=\s*["']?([\w.:-]+)/.exec(value)?.[1],
  }
}
