import type { Network } from '../createNetwork.ts'
import type { Routes } from '../router.ts'
import { deliveryRoutes } from './deliveryRoutes.ts'
import { forecastRoutes } from './forecastRoutes.ts'
import { jobRoutes } from './jobRoutes.ts'
import { noteRoutes } from './noteRoutes.ts'
import { orderRoutes } from './orderRoutes.ts'
import { packetRoutes } from './packetRoutes.ts'
import { plantRoutes } from './plantRoutes.ts'
import { reportRoutes } from './reportRoutes.ts'
import { sensorRoutes } from './sensorRoutes.ts'
import { signRoutes } from './signRoutes.ts'
import { stockRoutes } from './stockRoutes.ts'
import { tillRoutes } from './tillRoutes.ts'
import { todoRoutes } from './todoRoutes.ts'
import { uploadRoutes } from './uploadRoutes.ts'

/** The routes of a plant nursery, on fresh sample data. */
export function createRoutes(network: Network): Routes {
  return {
    ...plantRoutes(),
    ...forecastRoutes(),
    ...jobRoutes(),
    ...todoRoutes(),
    ...orderRoutes(),
    ...stockRoutes(),
    ...packetRoutes(),
    ...uploadRoutes(),
    ...deliveryRoutes(),
    ...sensorRoutes(network),
    ...noteRoutes(),
    ...signRoutes(),
    ...tillRoutes(),
    ...reportRoutes(),
  }
}
