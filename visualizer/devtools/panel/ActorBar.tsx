import { useRef, useState, type ReactElement } from 'react'
import type { ActorRecord } from '../recording/ActorRecord'
import type { Moment } from '../recording/Log'
import type { Recorder } from '../recording/Recorder'
import { describeValue } from '../values/describeValue'
import { CopyAsTest } from './CopyAsTest'

interface ActorBarProps {
  recorder: Recorder
  record: ActorRecord
  moment: Moment | undefined
}

interface Question {
  readonly args: readonly unknown[]
  readonly send: () => void
}

/** The chosen actor's name and controls. One that would repeat a write asks first. */
export function ActorBar({ recorder, record, moment }: ActorBarProps): ReactElement {
  const { network, log } = recorder
  const [question, ask] = useState<Question>()
  const asker = useRef<HTMLElement | null>(null)
  const { request, actor, isGone, kind } = record
  const replay = log.replayOf(record, moment)
  // A read that nobody watches would only note that it owes a run.
  const canRun = kind !== 'read' || !record.isDetached
  const status = moment ? moment.status : record.status

  const repeat = (button: HTMLElement, args: readonly unknown[], send: () => void): void => {
    asker.current = button
    if (kind === 'read') send()
    else ask({ args, send })
  }
  const dismiss = (): void => {
    ask(undefined)
    asker.current?.focus()
  }
  const run = (button: HTMLElement, { args, config }: { args: unknown[]; config?: unknown }): void =>
    repeat(button, args, () => actor.send({ type: 'run', args, config }))

  return (
    <div className="bar">
      <h2 title={record.label}>{record.label}</h2>
      {status && (
        <span className="badge" data-tone={status}>
          {status}
        </span>
      )}
      {(request || kind === 'pool') && (
        <fieldset aria-label="This actor" disabled={isGone}>
          {request && (
            <button
              disabled={!canRun || !request.args}
              onClick={({ currentTarget }) =>
                kind === 'read' ? actor.send({ type: 'reload' }) : run(currentTarget, { args: request.args! })
              }
            >
              Reload
            </button>
          )}
          <button onClick={() => sendToRequests(record, 'cancel')}>Cancel</button>
          <button onClick={() => sendToRequests(record, 'reset')}>Reset</button>
          {request && (
            <button
              disabled={!canRun || !replay}
              title="Make the latest run again, or that of the chosen event, with the args that it had"
              onClick={({ currentTarget }) => run(currentTarget, replay!)}
            >
              Replay
            </button>
          )}
          <button
            aria-pressed={network.willFail(record)}
            onClick={() => network.setFailing(record, !network.willFail(record))}
          >
            Fail next attempt
          </button>
        </fieldset>
      )}
      {request && <CopyAsTest recorder={recorder} record={record} />}
      {question && (
        <div
          className="question"
          role="alertdialog"
          aria-label="Send this write again?"
          onKeyDown={(event) => {
            if (event.key !== 'Escape') return
            event.preventDefault()
            dismiss()
          }}
        >
          <strong>Send this write again?</strong>
          <p>Its task is really called, so the server may apply the change twice.</p>
          <code>({question.args.map((arg) => describeValue(arg, 60).text).join(', ')})</code>
          <div>
            <button autoFocus onClick={dismiss}>
              Don’t send
            </button>
            <button
              className="danger"
              onClick={() => {
                question.send()
                dismiss()
              }}
            >
              Send again
            </button>
          </div>
        </div>
      )}
    </div>
  )
}

/** Sends an event to a request, or to every lane of a pool. */
function sendToRequests(record: ActorRecord, type: 'cancel' | 'reset'): void {
  const requests = record.request ? [record] : [...record.children].filter((lane) => lane.request && !lane.isGone)
  // Waiting lanes go first, or a slot that came free would start one that is next to be cancelled.
  const isWaiting = ({ states }: ActorRecord): number => Number(states[0]!.key === 'waitingForSlot')
  for (const { actor } of requests.sort((a, b) => isWaiting(b) - isWaiting(a))) actor.send({ type })
}
