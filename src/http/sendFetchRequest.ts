import { fetchData, type FetchInit } from './fetchData'
import { joinSignals } from './prepare'
import { retarget } from './retarget'
import type { FetchRequest } from './toFetchRequest'

/** One attempt of `useFetch`. `onAbort` hears of the user's own signals, before the request rejects. */
export async function sendFetchRequest<T>(
  input: string | URL | Request | null,
  { url, ...init }: FetchInit<T> & Pick<FetchRequest, 'url'>,
  attemptSignal: AbortSignal,
  onAbort: () => void,
): Promise<T> {
  const [own, releaseOwn] = joinSignals(init.signal, (input as Partial<Request> | null)?.signal)
  const [signal, release] = joinSignals(attemptSignal, own)
  if (own?.aborted) onAbort()
  own?.addEventListener('abort', onAbort)
  try {
    return await fetchData(await retarget(input, url), { ...init, signal })
  } finally {
    own?.removeEventListener('abort', onAbort)
    // The body of a response that was handed over is still to be read, and can still be aborted.
    if (init.parse !== 'response') {
      release()
      releaseOwn()
    }
  }
}
