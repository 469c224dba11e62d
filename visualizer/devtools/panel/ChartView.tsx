import type { ReactElement } from 'react'
import type { ActorRecord } from '../recording/ActorRecord'
import type { Moment } from '../recording/Log'
import type { Recorder } from '../recording/Recorder'

export function ChartView({
  record,
  moment,
}: {
  recorder: Recorder
  record: ActorRecord
  moment?: Moment
}): ReactElement {
  return <p className="empty">{(moment ?? record).states[0]!.path.join('.')}</p>
}
