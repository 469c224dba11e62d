/** `AbortSignal.any`, which React Native lacks. Call `release` when done, or a long-lived signal collects listeners. */
export function joinSignals(...candidates: (AbortSignal | null | undefined)[]): [AbortSignal | undefined, () => void] {
  const signals = candidates.filter((signal) => !!signal)
  if (signals.length < 2) return [signals[0], () => {}]

  const controller = new AbortController()
  const release = () => signals.forEach((signal) => signal.removeEventListener('abort', follow))
  const follow = () => {
    const aborted = signals.find((signal) => signal.aborted)
    if (!aborted) return
    release()
    controller.abort(aborted.reason)
  }
  signals.forEach((signal) => signal.addEventListener('abort', follow))
  follow()
  return [controller.signal, release]
}
