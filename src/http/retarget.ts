const SETTINGS = [
  'method',
  'cache',
  'credentials',
  'integrity',
  'keepalive',
  'mode',
  'redirect',
  'referrer',
  'referrerPolicy',
  'signal',
] as const

/** The input to send to `url`. A `Request` cannot change its URL, so it is built again around its body. */
export async function retarget(input: string | URL | Request | null, url: string): Promise<string | Request> {
  if (!url && input == null) throw new TypeError('useFetch has no URL. Give it an input, or call run({ url }).')
  if (!(input as Partial<Request> | null)?.clone) return url
  const request = input as Request
  if (request.url === url) return request

  const settings = Object.fromEntries(SETTINGS.map((name) => [name, request[name]]))
  const body = await request.clone().blob()
  return new Request(url, { ...settings, body: body.size ? body : undefined })
}
