import type { ReactElement } from 'react'
import type { Bar } from '../recording/Timeline'
import { Track } from './Track'
import { useNow } from './useNow'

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
