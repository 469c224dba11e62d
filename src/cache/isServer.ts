/** React Native has a `window` too. */
export function isServer(): boolean {
  return typeof window === 'undefined'
}
