import { fetchData, requestMachine, useAsyncCallback, type TaskContext } from 'xstate-async-hooks'
import { withJob } from 'xstate-async-hooks/recipes'
import type { Report } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'

const machine = withJob(requestMachine, {
  isAccepted: (report: Report) => !report.sales,
  check: ({ signal }, { id }) => fetchData<Report>(`/api/reports/${id}`, { signal }),
  limit: 10,
})

const postReport = ({ signal, runId }: TaskContext) =>
  fetchData<Report>('/api/reports', { method: 'POST', headers: { 'Idempotency-Key': runId }, signal })

export function Job() {
  // One write stands for the whole job: it is pending until the report is done, and its data is the finished report.
  const report = useAsyncCallback(postReport, { label: 'make report', machine, retry: 2 })
  const { job, jobChecks } = report.extension

  const actions = (
    <>
      <Button disabled={!report.isLoading} onClick={() => report.cancel()}>
        Stop waiting
      </Button>
      <Button className="primary" disabled={report.isLoading} onClick={() => report.run()}>
        Make report
      </Button>
    </>
  )

  return (
    <Card title="Sales report" state={report} actions={actions}>
      <Failure error={report.error}>There is no report.</Failure>
      <div className="panel">
        <p className="spread">
          <span role="status" className={report.isLoading ? 'busy' : undefined}>
            {report.isLoading ? (job?.step ?? 'Sending') : report.status === 'success' ? 'Done' : 'No report yet'}
          </span>
          <span className="muted">Checks: {jobChecks}</span>
        </p>
      </div>
      {report.status === 'success' && (
        <ul className="rows">
          {report.data.sales?.map(({ item, sold }) => (
            <li key={item}>
              <span className="grow">{item}</span>
              <strong className="number end-aligned">{sold}</strong>
            </li>
          ))}
        </ul>
      )}
    </Card>
  )
}
