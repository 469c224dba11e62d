import { findById, type Routes } from '../router.ts'
import type { Job } from '../types.ts'

const steps = [
  'Waiting for a worker',
  'Counting the benches',
  'Counting the seed store',
  'Counting the cold frames',
  'Checking the totals',
  'Writing the report',
  'The report is ready',
]

/** A job takes one step each time it is checked, so every run of the scene goes the same way. */
export function jobRoutes(): Routes {
  const jobs: { id: number; checks: number }[] = []

  function describe({ id, checks }: (typeof jobs)[number]): Job {
    const last = steps.length - 1
    const index = Math.min(checks, last)
    return { id, step: steps[index]!, progress: index / last, isDone: index === last }
  }

  return {
    'POST /jobs': () => {
      const job = { id: jobs.length + 1, checks: 0 }
      jobs.push(job)
      return describe(job)
    },
    'GET /jobs/:id': ({ id }) => {
      const job = findById(jobs, id, 'job')
      job.checks++
      return describe(job)
    },
  }
}
