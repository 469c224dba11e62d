import { integer, readJson, text } from '../input.ts'
import type { Routes } from '../router.ts'
import type { Order, Quote } from '../types.ts'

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
    'GET /quote': (): Quote => ({ id: ++quoteCount, price: (1240 + ((quoteCount * 37) % 90)) / 100 }),
  }
}
