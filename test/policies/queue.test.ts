import fc from 'fast-check'
import { expect, it } from 'vitest'
import { emptyQueue, push, shift, toArray, type Queue } from '../../src/policies/queue'

it('behaves as an array does, and leaves every earlier queue as it was', () => {
  const property = fc.property(fc.array(fc.boolean(), { size: 'medium' }), (pushes) => {
    const history: [Queue<number>, number[]][] = [[emptyQueue, []]]
    for (const [item, isPush] of pushes.entries()) {
      const [queue, array] = history.at(-1)
      if (isPush || !array.length) {
        history.push([push(queue, item), [...array, item]])
      } else {
        const [first, rest] = shift(queue)
        expect(first).toBe(array[0])
        history.push([rest, array.slice(1)])
      }
    }
    for (const [queue, array] of history) expect([queue.size, toArray(queue)]).toEqual([array.length, array])
  })
  fc.assert(property, { seed: 1 })
})
