const spares = /* @__PURE__ */ new WeakMap<object, ReadableStream>()

/** A stream can be read only once. This gives a copy to send, and keeps another for the next attempt. */
export function replayBody(body: BodyInit | null | undefined): { body: ReadableStream; duplex: 'half' } | undefined {
  // Node also takes its own streams and async generators, which would be empty the second time.
  if (!body || typeof body !== 'object' || !('tee' in body || Symbol.asyncIterator in body)) return
  const [copy, spare] = (spares.get(body) ?? new Response(body).body!).tee()
  spares.set(body, spare)
  return { body: copy, duplex: 'half' }
}
