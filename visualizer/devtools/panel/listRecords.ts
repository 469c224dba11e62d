import type { ActorRecord } from '../recording/ActorRecord'

/** The actors that match every word of `filter`: each with its children after it, and those that have gone last. */
export function listRecords(records: ReadonlyMap<string, ActorRecord>, filter: string): ActorRecord[] {
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean)
  const roots = [...records.values()].filter(({ parent }) => !parent || records.get(parent.actor.sessionId) !== parent)
  const listed = goneLast(roots).flatMap((root) => [root, ...goneLast([...root.children])])
  if (!words.length) return listed
  return listed.filter(({ label, parent, kind, status = '', states, isGone }) => {
    const text = `${parent?.label ?? ''} ${label} ${kind} ${isGone ? 'gone' : `${status} ${states[0]!.key}`}`
    return words.every((word) => text.toLowerCase().includes(word))
  })
}

function goneLast(records: ActorRecord[]): ActorRecord[] {
  return records.sort((a, b) => Number(a.isGone) - Number(b.isGone))
}
