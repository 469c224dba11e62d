import type { Login } from '../model.ts'

const KEY = 'tracker-login'
const listeners = new Set<() => void>()

/** The user and their tokens. They are in `localStorage`, so all tabs share them. */
export const login = {
  get: (): Login | null => JSON.parse(localStorage.getItem(KEY) ?? 'null'),

  set(value: Login | null) {
    if (value) localStorage.setItem(KEY, JSON.stringify(value))
    else localStorage.removeItem(KEY)
    listeners.forEach((listener) => listener())
  },

  subscribe(listener: () => void) {
    listeners.add(listener)
    return () => void listeners.delete(listener)
  },
}

globalThis.addEventListener?.('storage', () => listeners.forEach((listener) => listener()))
