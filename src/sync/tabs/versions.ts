/** How new some data is. Both are times of the tabs' shared clock. */
export interface Version {
  /** The start of the request that brought it, or when it was set. Each edit of it adds one `STEP`. */
  readonly at: number
  /** The last change that it is known to contain: its last edit, or else `at`. */
  readonly upTo: number
}

/** A part of a millisecond that can be added to an epoch time exactly. */
export const STEP: number = 2 ** -10

/** With `neither`, each may contain a change that the other lacks. */
export function compare(theirs: Version, ours: Version): 'newer' | 'older' | 'neither' {
  if (theirs.at > ours.at && theirs.upTo >= ours.upTo) return 'newer'
  return theirs.at < ours.at && theirs.upTo <= ours.upTo ? 'older' : 'neither'
}
