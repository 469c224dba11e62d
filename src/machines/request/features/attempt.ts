// One call of the task, from its start to its result, with its timeout, progress and stream.
import { and, not } from 'xstate'
import { TimeoutError } from '../../../errors/classes'
import { explain } from '../../../errors/explain'
import { isOutdated, isRead, nextId, now, optionsOf, runOf, type EventOf, type RequestContext } from '../context'
import { endRun, settleOn, stopTimeout, updateRun } from '../run'
import { event, steps, type Draft, type Step, type State } from '../setup'
import { doubt, setLoading, setUpdated, validate } from './freshness'
import { isUnderLayers, overlapsLayer, setConfirmed } from './optimistic'
import { requestPoll } from './polling'
import { setFailure, withRetry } from './retry'
import { leaveIfOutdated } from './surroundings'

export function startAttempt(draft: Draft): void {
  const { context } = draft
  const { driver, runCount, startedAt } = context
  const { call, hasCalledTask } = runOf(context)
  const refusal = optionsOf(context).breaker?.['~gate'].refusal()
  const stage = { phase: 'attempt', id: nextId(), hasTimer: false, overlapsLayer: isUnderLayers(context) } as const
  context.attempt++
  updateRun(context, { stage, hasCalledTask: hasCalledTask || !refusal })
  if (context.progress !== undefined) context.progress = undefined
  if (isRead(context) && !call.page) setLoading(context, !stage.overlapsLayer)
  if (refusal) return draft.defer(() => driver.send({ type: 'attempt.reject', attemptId: stage.id, error: refusal }))

  if (!hasCalledTask) {
    context.runCount++
    context.startedAt = now(context)
  }
  const undo = hasCalledTask ? undefined : { runCount, startedAt, attempt: 0 }
  draft.defer(() => driver.startAttempt(context, stage.id, undo))
}

/** Takes what a load of the whole data has brought. */
export function acceptData(context: RequestContext, data: unknown): void {
  setConfirmed(context, { data })
  setUpdated(context)
  validate(context)
}

export function succeed(step: Step, result: unknown): void {
  const { context } = step
  endRun(step, { status: 'success', result })
  settleOn(context, 'success')
  requestPoll(step)
}

/** Takes a result that is the whole data. entry.ts has the other kinds. */
export function acceptWhole(step: Step, result: unknown): void {
  const { context } = step
  if (isOutdated(context)) {
    if (optionsOf(context).keepPreviousData) {
      context.data = context.confirmed = result
      context.isPreviousData = true
    }
  } else {
    acceptData(context, result)
    // A first load is shown even so, until a read after the last layer replaces it.
    if (overlapsLayer(context)) doubt(context, true)
  }
  succeed(step, result)
}

const rules = /* @__PURE__ */ withRetry.extend({
  guards: {
    isLive: ({ context, event }) => {
      const { stage } = runOf(context)
      return stage.phase === 'attempt' && 'attemptId' in event && event.attemptId === stage.id
    },
    needsTimeout: ({ context }) => optionsOf(context).timeout !== undefined,
    '~hasTimer': ({ context }) => {
      const { stage } = runOf(context)
      return stage.phase === 'attempt' && stage.hasTimer
    },
  },
  actions: /* @__PURE__ */ steps({
    startAttempt,

    startTimeout(step) {
      const { stage } = runOf(step.context)
      if (stage.phase !== 'attempt') return
      const { timeout = Infinity } = optionsOf(step.context)
      updateRun(step.context, { stage: { ...stage, hasTimer: true } })
      step.raiseAfter('timeout', { type: 'attempt.timeout', attemptId: stage.id, timeout })
    },

    timeOutAttempt(step, { timeout }: EventOf<'attempt.timeout'>) {
      const error = new TimeoutError(timeout)
      setFailure(step, error)
      step.defer(() => step.context.driver.abortAttempt(error))
    },

    noteFailure: (step, { error }: EventOf<'attempt.reject'>) => setFailure(step, error),

    noteEmptyStream: (step) => setFailure(step, new Error(explain('Empty stream'))),

    noteProgress({ context }, { value }: EventOf<'attempt.progress'>) {
      if (!isOutdated(context)) context.progress = value
    },

    storeStreamValue(step, { value }: EventOf<'attempt.yield'>) {
      const { context } = step
      stopTimeout(step)
      if (isOutdated(context)) return
      updateRun(context, { failures: 0, streamed: { value } })
      acceptData(context, value)
      settleOn(context, 'success')
    },

    completeStream(step) {
      const { context } = step
      const { streamed } = runOf(context)
      const result = streamed ? streamed.value : context.confirmed
      // A write may have been reset since its last value.
      acceptData(context, context.hasData ? context.confirmed : result)
      succeed(step, result)
    },

    succeedRun: (step, { value }: EventOf<'attempt.resolve'>) => acceptWhole(step, value),
  }),
  delays: { timeout: ({ context }) => optionsOf(context).timeout ?? Infinity },
})

export const withAttempt = /* @__PURE__ */ rules.extend({
  guards: {
    isLate: /* @__PURE__ */ not('isLive'),
    '~startsTimer': /* @__PURE__ */ and(['needsTimeout', /* @__PURE__ */ not('~hasTimer')]),
  },
})

const noteProgress = { guard: 'isLive', actions: { type: 'noteProgress', params: event } } as const
const fail = { guard: 'isLive', target: 'failing', actions: { type: 'noteFailure', params: event } } as const
const storeValue = { type: 'storeStreamValue', params: event } as const

export const attempt = {
  running: {
    meta: { phase: 'running' },
    entry: 'startAttempt',
    always: { guard: '~startsTimer', actions: 'startTimeout' },
    on: {
      'attempt.resolve': [
        { guard: 'isLate' },
        { guard: 'overlapsLayer', target: 'awaitingLayers', actions: 'dropResult' },
        { target: '#request.settling', actions: { type: 'succeedRun', params: event } },
      ],
      'attempt.reject': fail,
      'attempt.timeout': {
        guard: 'isLive',
        target: 'failing',
        actions: { type: 'timeOutAttempt', params: event },
        meta: { delay: 'timeout' },
      },
      'attempt.progress': noteProgress,
      'attempt.yield': { guard: 'isLive', target: 'streaming', actions: storeValue },
      'attempt.complete': [
        { guard: 'isLate' },
        { guard: 'hasData', target: '#request.settling', actions: 'completeStream' },
        { target: 'failing', actions: 'noteEmptyStream' },
      ],
    },
  } satisfies State<typeof withAttempt>,

  streaming: {
    meta: { phase: 'streaming' },
    always: leaveIfOutdated,
    on: {
      'attempt.yield': { guard: 'isLive', actions: storeValue },
      'attempt.progress': noteProgress,
      'attempt.reject': fail,
      'attempt.complete': { guard: 'isLive', target: '#request.settling', actions: 'completeStream' },
    },
  } satisfies State<typeof withAttempt>,
}
