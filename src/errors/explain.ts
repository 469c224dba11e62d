const cancellations: Record<string, string> = {
  cancelled: 'was cancelled',
  superseded: 'was superseded by a newer call',
  dropped: 'was dropped before it started',
  unmounted: 'ended because its owner unmounted',
}

const explanations = {
  Cancelled: (reason) => `The run ${cancellations[`${reason}`]}. Test for this with isCancelled(error).`,
  'Timed out': (ms) => `The attempt took longer than ${ms} ms. Raise the "timeout" option, or set "retry".`,
  'Unstable argument': (index) =>
    `The argument at index ${index} is new on every render, so the hook would run forever. ` +
    'Pass plain data, or keep the value stable with useMemo or useCallback.',
  'Looping effect': () =>
    'An effect calls this hook after every render, so it would run forever. Depend on the action, not the result.',
  'Looping callbacks': () => 'Its callbacks have started this load again 50 times. Use "retry" instead.',
  'Empty stream': () => 'The stream ended with no value. Yield at least one, or set "initialData".',
  'Empty source': () => 'The observed source completed with no value.',
  'Context as an argument': () =>
    'The first argument of a task is its context. Wrap the function: (_, id) => getUser(id).',
} satisfies Record<string, (detail?: string | number) => string>

/** The message for one of the errors that every app ships. A production build has only its gist, and the detail. */
export function explain(gist: keyof typeof explanations, detail?: string | number): string {
  try {
    if (process.env.NODE_ENV !== 'production') return explanations[gist](detail)
  } catch {
    // With no bundler, a browser has no `process`.
  }
  return detail === undefined ? gist : `${gist}: ${detail}`
}
