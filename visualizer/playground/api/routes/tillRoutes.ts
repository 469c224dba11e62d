import type { Routes } from '../router.ts'
import type { Till } from '../types.ts'

export function tillRoutes(): Routes {
  let sales = 0
  let checks = 0

  return {
    'GET /till': (): Till => ({ sales, checks: ++checks }),
    'POST /till/sales': () => void sales++,
  }
}
