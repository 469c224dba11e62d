import { findById, type Routes } from '../router.ts'
import type { Job } from '../types.ts'

const DURATION = 6000
const steps = ['Counting the benches', 'Counting the seed store', 'Checking the totals', 'Writing the report']

export function jobRoutes(): Routes {
  const jobs: { id: number; startedAt: number }[] = []

  function describe({ id, startedAt }: (typeof jobs)[number]): Job {
    const progress = Math.min((Date.now() - startedAt) / DURATION, 1)
    const step = steps[Math.floor(progress * steps.length)] ?? 'The report is ready'
    return { id, step, progress, isDone: progress === 1 }
  }

  return {
    'POST /jobs': () => {
      const job = { id: jobs.length + 1, startedAt: Date.now() }
      jobs.push(job)
      return describe(job)
    },
    'GET /jobs/:id': ({ id }) => describe(findById(jobs, id, 'job')),
  }
}
