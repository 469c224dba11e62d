import { accepted, findById, type Routes } from '../router.ts'
import type { Report } from '../types.ts'

const steps = ['Waiting for a worker', 'Reading the till', 'Adding up']

const sales = [
  { item: 'Herbs', sold: 412 },
  { item: 'Ferns', sold: 96 },
]

/** Answers 202 until a report is done. It takes one step each time it is checked, so every run goes the same way. */
export function reportRoutes(): Routes {
  const reports: { id: number; checks: number }[] = []

  function describe({ id, checks }: (typeof reports)[number]): unknown {
    const step = steps[checks]
    return step ? accepted({ id, step } satisfies Report) : ({ id, step: 'Done', sales } satisfies Report)
  }

  return {
    'POST /reports': () => {
      const report = { id: reports.length + 1, checks: 0 }
      reports.push(report)
      return describe(report)
    },
    'GET /reports/:id': ({ id }) => {
      const report = findById(reports, id, 'report')
      report.checks++
      return describe(report)
    },
  }
}
