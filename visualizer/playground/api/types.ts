/** How badly the server behaves. */
export interface Conditions {
  /** The mean time to answer, in ms. */
  latency: number
  /** The share of requests that get a 503 and change nothing. */
  failureRate: number
  /** The share of writes that are carried out and then get a 504, as when an answer is lost on the way. */
  lossRate: number
  /** How many requests are let through in five seconds, or 0 for all. The rest get a 429 with `Retry-After`. */
  rateLimit: number
  /** How many of the next requests get a 503. */
  failNext: number
}

export interface PlantSummary {
  id: number
  name: string
  species: string
}

export interface Plant extends PlantSummary {
  origin: string
  light: string
  water: string
}

export interface Forecast {
  place: string
  days: { day: string; sky: string; high: number; low: number }[]
}

export interface Job {
  id: number
  step: string
  /** From 0 to 1. */
  progress: number
  isDone: boolean
}

export type TodoFilter = 'all' | 'open' | 'done'

export interface Todo {
  id: string
  title: string
  isDone: boolean
}

export interface Order {
  id: number
  item: string
  quantity: number
}

export interface Stock {
  item: string
  count: number
}

export interface Packet {
  id: number
  name: string
  sowBy: string
}

export interface Upload {
  id: number
  name: string
  size: number
  received: number
}

export interface DeliveryPage {
  deliveries: { id: number; item: string; place: string; crates: number }[]
  /** The `before` of the next page, or `null` on the last. */
  next: number | null
}

export interface Reading {
  id: number
  temperature: number
  humidity: number
}

export interface Quote {
  price: number
}

export interface Note {
  text: string
  revision: number
}

export interface Sign {
  text: string
  version: number
}

export interface Report {
  id: number
  step: string
  /** Missing while the answer is a 202. */
  sales?: { item: string; sold: number }[]
}

export interface Till {
  sales: number
  /** How often the server has been asked for it. */
  checks: number
}
