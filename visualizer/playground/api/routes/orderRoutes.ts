import { integer, readJson, text } from '../input.ts'
import { findById, type Routes } from '../router.ts'
import type { Order, Quote } from '../types.ts'

const goods = [
  { id: 'compost', cents: 1240 },
  { id: 'grit', cents: 615 },
]

export function orderRoutes(): Routes {
  const orders: Order[] = [{ id: 1, item: 'Seed trays', quantity: 60 }]
  let quoteCount = 0

  return {
    'GET /orders': () => orders,
    'POST /orders': (request) => {
      const order = { id: orders.length + 1, ...readJson(request, { item: text(1, 40), quantity: integer(1, 999) }) }
      orders.push(order)
      return order
    },
    'GET /quotes/:id': ({ id }): Quote => ({
      price: (findById(goods, id, 'quote').cents + ((++quoteCount * 37) % 50)) / 100,
    }),
  }
}
