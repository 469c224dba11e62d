// `Date.parse` finds a date in almost anything ("-1", "soon 5"), so it only sees text shaped like an HTTP date.
const httpDate = /^[a-z]{3,9},? [\w -]{5,12} \d\d:\d\d:\d\d (GMT|UTC|[+-]\d{4}|(\d{4}))$/i

function parseDate(text: string | null): number {
  const match = httpDate.exec(text ?? '')
  // The oldest format ends in the year and names no zone. It means GMT all the same.
  return match ? Date.parse(match[0] + (match[2] ? ' GMT' : '')) : NaN
}

/** The wait that a response's `Retry-After` asks for, in ms, or `undefined` if it is missing or junk. */
export function parseRetryAfter(headers: Headers): number | undefined {
  const value = headers.get('retry-after') ?? ''
  const wait = /^\d+(\.\d+)?$/.test(value)
    ? Math.ceil(+value * 1000)
    : // A date is on the server's clock, which may be hours away from the device's.
      parseDate(value) - (parseDate(headers.get('date')) || Date.now())
  return isNaN(wait) ? undefined : Math.max(wait, 0)
}
