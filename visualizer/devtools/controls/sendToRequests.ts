import type { ActorRecord } from '../recording/ActorRecord'

/** Sends an event to a request, or to every lane of a pool. */
export function sendToRequests(record: ActorRecord, type: 'cancel' | 'reset'): void {
  const requests = record.request ? [record] : [...record.children].filter((lane) => lane.request && !lane.isGone)
  // Waiting lanes go first, or a slot that came free would start one that is next to be cancelled.
  const isWaiting = ({ states }: ActorRecord): number => Number(states[0]!.key === 'waitingForSlot')
  for (const { actor } of requests.sort((a, b) => isWaiting(b) - isWaiting(a))) actor.send({ type })
}
