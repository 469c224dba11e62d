import { fetchData, type FetchInit } from './fetchData'
import { joinSignals } from './prepare'

const SETTINGS = 'method cache credentials integrity keepalive mode redirect referrer referrerPolicy'

/** One attempt of `useFetch`. */
export interface Sending {
  url: string
  init: FetchInit
  /** The `Request` whose body and settings are sent, if the input is one. */
  source: Request | undefined
  /** The user's own signals. */
  signals: (AbortSignal | null | undefined)[]
}

/** `onAbort` is called if one of the user's signals aborts while the attempt's has not, before the request rejects. */
export async function sendRequest(sending: Sending, attemptSignal: AbortSignal, onAbort: () => void): Promise<unknown> {
  const { init, signals } = sending
  const [signal, release] = joinSignals(attemptSignal, ...signals)
  const notify = (): unknown => attemptSignal.aborted || onAbort()
  if (signal?.aborted) {
    notify()
    throw signal.reason
  }
  signal?.addEventListener('abort', notify)
  try {
    return await fetchData(await inputOf(sending), { ...init, signal })
  } finally {
    signal?.removeEventListener('abort', notify)
    // The body of a response that was handed over is still to be read, and can still be aborted.
    if (init.parse !== 'response') release()
  }
}

/** A `Request` cannot change its URL or shed the signal of an earlier call, so it is built again around its body. */
async function inputOf({ url, source, signals }: Sending): Promise<string | Request> {
  if (!source) return url
  if (source.url === url && signals.includes(source.signal)) return source
  const settings = Object.fromEntries(SETTINGS.split(' ').map((name) => [name, source[name as keyof Request]]))
  const body = await source.clone().blob()
  return new Request(url, { ...settings, body: body.size ? body : undefined })
}
