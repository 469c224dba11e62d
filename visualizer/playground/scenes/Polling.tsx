import { fetchData, useAsync, useAsyncCallback, type TaskContext } from 'xstate-async-hooks'
import type { Job } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Countdown } from '../ui/Countdown'
import { Failure } from '../ui/Failure'

// `runId` is the same for all attempts of a run, so a retry cannot start a second job.
const startJob = ({ signal, runId }: TaskContext) =>
  fetchData<Job>('/api/jobs', { method: 'POST', headers: { 'Idempotency-Key': runId }, signal })

const getJob = ({ signal }: TaskContext, id: number) => fetchData<Job>(`/api/jobs/${id}`, { signal })

export function Polling() {
  const start = useAsyncCallback(startJob, { label: 'start job', concurrency: 'drop', retry: 2 })

  // With `null` args, nothing runs until there is a job.
  const job = useAsync(getJob, start.status === 'success' ? [start.data.id] : null, {
    label: 'job',
    poll: ({ data }) => (data?.isDone ? false : 1000),
  })

  const isBusy = start.isLoading || (job.status !== 'idle' && !job.data?.isDone)
  const progress = job.data?.progress ?? 0
  const startButton = (
    <Button className="primary" onClick={() => start.run()} disabled={isBusy}>
      Start job
    </Button>
  )

  return (
    <Card title="Stocktake" state={job} actions={startButton}>
      <Failure error={start.error}>The job did not start.</Failure>
      <Failure error={job.lastError}>The last check failed.</Failure>
      <div className="panel">
        <p className="spread">
          <span role="status">{job.data?.step ?? (isBusy ? 'Starting' : 'No job is running')}</span>
          <strong className="figure">{Math.floor(progress * 100)}%</strong>
        </p>
        <progress aria-label="Stocktake" value={progress} />
        <p className="spread muted">
          <span>Checks: {job.runCount}</span>
          {job.nextRunAt && (
            <span>
              Next check in <Countdown to={job.nextRunAt} />
            </span>
          )}
          {job.phase === 'paused' && <span>Paused while hidden or offline</span>}
          {job.data?.isDone && <span>Polling has stopped</span>}
        </p>
      </div>
    </Card>
  )
}
