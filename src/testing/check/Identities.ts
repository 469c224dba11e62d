import { isObject } from '../../policies/kinds'
import { toBoundedJson } from '../../policies/toBoundedJson'
import type { Model, World } from './model'

/** So many values of a field are walked in every combination with all else. */
const FIRST_VALUES = 3

/** So many are followed at all. */
const MOST_VALUES = 100

/** What tells a world from others. */
export interface Identity {
  /** Worlds with one shape differ only in the later values of fields. There are few shapes. */
  readonly shape: string
  /** Worlds with the same `exact` behave alike. A counter makes any number of these. */
  readonly exact: string
  /** Each later value, with where it was met. A world is worth a walk if its shape or one of these is new. */
  readonly sightings: readonly string[]
}

/**
 * Keeps a walk finite, however a chart counts. Each field's values are numbered as they are met. The first few are
 * part of a world's shape. A later one is walked once in each state, which is enough for a counter to reach its limit.
 */
export class Identities<C> {
  readonly #numbers = new Map<string, Map<unknown, number>>()
  readonly #texts = new WeakMap<object, string>()
  readonly #model: Model<C>

  constructor(model: Model<C>) {
    this.#model = model
  }

  of(world: World<C>): Identity {
    const model = this.#model
    const timers = world.timers.map(({ id, delay }) => (delay && delay < Infinity ? id : `${id} ${delay}`))
    const place = `${world.path} ${timers.sort().join()}`
    const values = model.valuesOf?.(world)
    const later: string[] = []
    let shape = `${place} ${String(model.keyOf(world))}`
    let flags = ''
    let rest = ''
    for (const field in values) {
      const number = this.#numberOf(field, values[field])
      shape += ` ${field}:${Math.min(number, FIRST_VALUES)}`
      if (typeof values[field] === 'boolean') flags += number
      if (number < FIRST_VALUES) continue
      rest += ` ${number}`
      if (number < MOST_VALUES) later.push(`${field}:${number}`)
    }
    return { shape, exact: shape + rest, sightings: later.map((value) => `${place} ${flags} ${value}`) }
  }

  #numberOf(field: string, value: unknown): number {
    const known = this.#numbers.get(field) ?? new Map<unknown, number>()
    const key = isObject(value) ? this.#textOf(value) : value
    if (!known.has(key)) this.#numbers.set(field, known.set(key, known.size))
    return known.get(key) as number
  }

  #textOf(value: object): string {
    if (!this.#texts.has(value)) this.#texts.set(value, JSON.stringify(toBoundedJson(value)))
    return this.#texts.get(value) as string
  }
}
