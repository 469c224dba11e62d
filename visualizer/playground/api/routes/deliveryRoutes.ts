import { integer, optional, readInteger } from '../input.ts'
import type { Routes } from '../router.ts'
import type { DeliveryPage } from '../types.ts'

const COUNT = 120
const PAGE_SIZE = 15
const items = ['Tulip bulbs', 'Lavender', 'Olive saplings', 'Herb trays', 'Ferns', 'Wildflower turf', 'Box hedging']
const places = ['Utrecht', 'Porto', 'Ghent', 'Lyon', 'Turin', 'Malmö', 'Graz', 'Kraków', 'Bilbao', 'Cork', 'Basel']

export function deliveryRoutes(): Routes {
  return {
    'GET /deliveries': (request): DeliveryPage => {
      const before = readInteger(request, 'before', optional(integer(1, COUNT + 1), COUNT + 1))
      const ids = Array.from({ length: Math.min(PAGE_SIZE, before - 1) }, (_, index) => before - 1 - index)
      const deliveries = ids.map((id) => ({
        id,
        item: items[id % items.length]!,
        place: places[id % places.length]!,
        crates: 2 + ((id * 7) % 23),
      }))
      return { deliveries, next: before - PAGE_SIZE > 1 ? before - PAGE_SIZE : null }
    },
  }
}
