import { useState } from 'react'
import { fetchData, requestMachine, useAsyncCallback, useFetch, type TaskContext } from 'xstate-async-hooks'
import type { HttpError } from 'xstate-async-hooks'
import { withConflict } from 'xstate-async-hooks/recipes'
import type { Sign } from '../api/types'
import { Button } from '../ui/Button'
import { Card } from '../ui/Card'
import { Failure } from '../ui/Failure'
import { Question } from '../ui/Question'

// The server's 409 holds the record as it is now.
const currentIn = (failure: unknown) => ((failure as HttpError).body as { current: Sign }).current

const machine = withConflict(requestMachine, {
  overwrite: ([edit]: [Sign], failure): [Sign] => [{ ...edit, version: currentIn(failure).version }],
})

// An overwrite has another body, so it gets another `runId`.
const putSign = ({ signal, runId }: TaskContext, json: Sign) =>
  fetchData<Sign>('/api/sign', { method: 'PUT', json, headers: { 'Idempotency-Key': runId }, signal })

export function Conflict() {
  const [text, setText] = useState('Half price on herbs')
  const save = useAsyncCallback(putSign, { label: 'save sign', machine, retry: 2, invalidates: () => sign })
  const sign = useFetch<Sign>('/api/sign', undefined, { label: 'sign', retry: 2 })

  // It tells `sign` nothing, just as an edit from another computer would not.
  const colleague = useAsyncCallback(() => fetchData<Sign>('/api/sign/colleague', { method: 'POST' }), {
    label: 'colleague',
  })
  const isBehind = !!sign.data && !!colleague.data && colleague.data.version > sign.data.version
  const actions = <button onClick={() => colleague.run()}>Edit as a colleague</button>

  return (
    <Card title="Gate sign" state={save} actions={actions}>
      <div className="toolbar">
        <input
          aria-label="New text"
          className="grow"
          maxLength={60}
          value={text}
          onChange={(event) => setText(event.target.value)}
        />
        <Button
          className="primary"
          disabled={!sign.data || sign.isFetching || save.isLoading || !text.trim()}
          onClick={() => sign.data && save.run({ text, version: sign.data.version })}
        >
          Save
        </Button>
      </div>
      {save.matches('conflict') && (
        <Question
          yes="Overwrite"
          no="Keep theirs"
          onYes={() => save.send({ type: 'overwrite' })}
          onNo={() => save.send({ type: 'discard' })}
        >
          A colleague has changed it to “{currentIn(save.lastError).text}”.
        </Question>
      )}
      <Failure error={save.error}>The sign was not saved.</Failure>
      <Failure error={colleague.error} />
      <Failure error={sign.error} onRetry={sign.reload} />
      <div className="panel">
        <strong role="status">{sign.data?.text ?? '–'}</strong>
        <p className="spread muted">
          <span>Version {sign.data?.version ?? '–'}</span>
          {isBehind && <span>The server is at version {colleague.data?.version}</span>}
        </p>
      </div>
    </Card>
  )
}
