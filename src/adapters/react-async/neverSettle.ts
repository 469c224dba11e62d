function createNeverSettle(): Promise<never> {
  // A real promise would keep every callback that it is given, for as long as the module lives.
  const promise = Object.create(Promise.prototype) as Promise<never>
  const value = (): Promise<never> => promise
  return Object.defineProperties(promise, { then: { value }, catch: { value }, finally: { value } })
}

/** The state's `promise` before any run. */
export const neverSettle: Promise<never> = /* @__PURE__ */ createNeverSettle()
