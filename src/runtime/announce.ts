// How the devtools learn of what has no provider above it. A production build leaves all of this out.
import { weakly, type Weak } from '../environment/host'
import type { Inspector } from '../machines/request/types'

/** Shows something to these inspectors. It is called again when another comes. */
type Show = (inspectors: readonly Inspector[]) => void

const inspectors = /* @__PURE__ */ new Set<Inspector>()
const subjects = /* @__PURE__ */ new Set<Weak<object>>()
const shows = /* @__PURE__ */ new WeakMap<object, Show>()
let pruneAt = 100

/** Offers `subject` to the devtools that are mounted, and to those that mount while it lives. It is not kept alive. */
export function announce(subject: object, show: Show): void {
  // A production build empties this `try`, and so drops the `catch`, and then each call of this function.
  try {
    if (process.env.NODE_ENV !== 'production') register(subject, show)
  } catch {
    // With no bundler, a browser has no `process`.
    register(subject, show)
  }
}

/** Shows `inspector` all that has been announced, and all that is until the function that it returns is called. */
export function inspectAnnounced(inspector: Inspector): () => void {
  inspectors.add(inspector)
  for (const subject of prune()) shows.get(subject)?.([...inspectors])
  return () => void inspectors.delete(inspector)
}

function register(subject: object, show: Show): void {
  // The devtools need a DOM, so a server has nothing to remember.
  if (typeof document !== 'undefined') {
    shows.set(subject, show)
    if (subjects.add(weakly(subject)).size > pruneAt) pruneAt = 2 * prune().length + 100
  }
  if (inspectors.size) show([...inspectors])
}

/** Forgets the subjects that have been collected, and returns the others. */
function prune(): object[] {
  for (const ref of subjects) if (!ref.deref()) subjects.delete(ref)
  return [...subjects].flatMap((ref) => ref.deref() ?? [])
}
