import type { ReactElement } from 'react'
import type { Bar } from '../recording/Timeline'
import { formatDuration, useNow } from './time'

interface TrackProps {
  bars: readonly Bar[]
  /** The time at the right edge. */
  until: number
  /** How many ms the track is wide. */
  span: number
  /** A time to mark. */
  cursor?: number
}

const LAYER_ROWS = 3

/** One actor's bars. Layers overlap the rest and each other, so they are thin bars beneath. */
export function Track({ bars, until, span, cursor }: TrackProps): ReactElement {
  const from = until - span
  const percent = (ms: number): string => `${(100 * ms) / span}%`
  const rowEnds: number[] = []
  const rowOf = ({ start, end = Infinity }: Bar): number => {
    const free = rowEnds.findIndex((rowEnd) => rowEnd <= start)
    const row = free < 0 ? rowEnds.length : free
    rowEnds[row] = end
    return row % LAYER_ROWS
  }

  return (
    <div className="track">
      {bars.map((bar) => {
        const row = bar.kind === 'layer' ? rowOf(bar) : undefined
        const start = Math.max(from, bar.start)
        const end = Math.min(until, bar.end ?? until)
        if (end < start) return null
        const title = [bar.name, bar.outcome, bar.end && formatDuration(bar.end - bar.start)].filter(Boolean).join(', ')
        return (
          <span
            key={bar.id}
            className="span"
            role="img"
            aria-label={title}
            title={title}
            data-name={row === undefined ? bar.name : undefined}
            data-kind={bar.kind}
            data-outcome={bar.outcome}
            style={{ left: percent(start - from), width: percent(end - start), marginTop: row && row * 4 }}
          />
        )
      })}
      {cursor !== undefined && <span className="cursor" style={{ left: percent(cursor - from) }} />}
    </div>
  )
}

const SPAN = 15_000

/** The last 15 s of one actor's bars, or the 15 s around `cursor`. */
export function RecentTrack({ bars, cursor }: { bars: readonly Bar[]; cursor: number | undefined }): ReactElement {
  const isMoving = bars.some(({ end = Infinity }) => end > Date.now() - SPAN)
  const now = useNow(isMoving)
  const until = Math.min(now, (cursor ?? now) + SPAN / 2)
  return (
    <>
      <span>{until < now ? '15 s' : 'Last 15 s'}</span>
      <Track bars={bars} until={until} span={SPAN} cursor={cursor} />
    </>
  )
}
