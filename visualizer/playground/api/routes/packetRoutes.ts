import { findById, type Routes } from '../router.ts'
import type { Packet } from '../types.ts'

export function packetRoutes(): Routes {
  const packets: Packet[] = [
    { id: 1, name: 'Beetroot', sowBy: 'July' },
    { id: 2, name: 'Cornflower', sowBy: 'September' },
    { id: 3, name: 'Parsnip', sowBy: 'May' },
    { id: 4, name: 'Radish', sowBy: 'August' },
    { id: 5, name: 'Sweet pea', sowBy: 'October' },
  ]

  return {
    'GET /packets': () => packets,
    'DELETE /packets/:id': ({ id }) => void packets.splice(packets.indexOf(findById(packets, id, 'packet')), 1),
  }
}
