import { expect, test } from 'vitest'
import { replayBody } from '../../src/http/prepare'

test('a stream that cannot be iterated, as in Safari, is whole for each attempt', async () => {
  const stream = new Blob(['draft']).stream()
  Object.defineProperty(stream, Symbol.asyncIterator, { value: undefined })
  const send = () => new Response(replayBody(stream, true)?.body).text()
  expect([await send(), await send()]).toEqual(['draft', 'draft'])
})
