/** What an error says about the request that it belongs to. */
export interface RequestSummary {
  method: string
  url: string
}

/** Names a request for a message. Messages end up in logs, so the parts of a URL that hold secrets stay out. */
export function describeRequest({ method, url }: RequestSummary): string {
  // No `URL` here: it rejects relative addresses, and React Native lacks most of it.
  return `${method} ${url.replace(/[?#][^]*/, '').replace(/^([^/]*\/\/)[^/]*@/, '$1')}`
}
