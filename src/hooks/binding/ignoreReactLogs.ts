type Trap = 'get' | 'has' | 'ownKeys' | 'getOwnPropertyDescriptor' | 'preventExtensions'
type Handler<State extends object> = Required<Pick<ProxyHandler<State>, Trap>> & { fieldsRead: number }

/**
 * In development, React 19.2 and later read every field of a changed prop, for their performance tracks. That must
 * not subscribe to them. React first asks whether the value is an element, and then goes through its keys.
 */
export function ignoreReactLogs<State extends object>(handler: Handler<State>): ProxyHandler<State> {
  let wasAskedIfElement = false
  /** The keys that React has yet to read. */
  let logged: (string | symbol)[] = []

  function noteElementCheck(): void {
    wasAskedIfElement = true
    // React does not go into a value that is nested deeply.
    void Promise.resolve().then(() => ((wasAskedIfElement = false), (logged = [])))
  }

  return {
    getOwnPropertyDescriptor: (copy, key) => handler.getOwnPropertyDescriptor(copy, key),
    preventExtensions: (copy) => handler.preventExtensions(copy),
    has(copy, key) {
      if (key === '$$typeof') noteElementCheck()
      return handler.has(copy, key)
    },
    ownKeys(copy) {
      const keys = handler.ownKeys(copy)
      logged = wasAskedIfElement ? Array.from(keys) : []
      wasAskedIfElement = false
      return keys
    },
    get(copy, key, result) {
      if (key === '$$typeof') noteElementCheck()
      else if (Object.hasOwn(copy, key)) wasAskedIfElement = false
      if (key !== logged[0]) return handler.get(copy, key, result)
      logged.shift()
      const { fieldsRead } = handler
      const value: unknown = handler.get(copy, key, undefined)
      handler.fieldsRead = fieldsRead
      return value
    },
  }
}
