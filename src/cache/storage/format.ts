import { stringify, unflatten } from 'devalue'
import { report } from '../../errors/guarded'
import type { Restored } from '../../policies/freshness'
import { canTravel } from '../../policies/hashKey'
import type { Entry } from '../Entry'
import type { Address } from '../key'

const TYPE = 'xstate-async-hooks'
/** Every later release must open each format that has been written: see test/cache/fixtures. */
const FORMAT = 1
/** Parsing more would freeze the page. */
export const MAX_LENGTH = 50_000_000

/** What travels of an entry. */
export interface Saved extends Address {
  readonly data: unknown
  readonly cursors?: Restored['cursors']
  readonly updatedAt: number
  /** It has been invalidated. */
  readonly isStale?: boolean
}

type Flat = number | unknown[]

/** A saved entry as JSON. Its data and cursors are in devalue's flat form: parsed if they were read, and else as text. */
export interface Row extends Omit<Saved, 'cursors'> {
  readonly data: Flat | string
  readonly cursors?: Row['data']
}

/** The content of dehydrated or stored text. */
export interface Content {
  /** The app's own, as given to `persistCache`. */
  readonly version?: unknown
  readonly rows: Row[]
}

/** What travels of an entry, if it has confirmed data. */
export function toSaved({ name, hash, freshness, context }: Entry): Saved | undefined {
  const { hasData, confirmed: data, cursors, updatedAt = 0, isInvalidated } = freshness
  // A confirmed layer that waits for earlier ones is a change that the data lacks.
  const isStale = !!isInvalidated || !!context?.layers.some((layer) => layer.state === 'confirmed')
  return hasData ? { name, hash, data, cursors, updatedAt, isStale } : undefined
}

/** Each entry is flattened alone, so one that cannot travel is reported and takes no others with it. */
export function toRow({ name, hash, updatedAt, isStale, data, cursors }: Saved): Row | undefined {
  if (!canTravel(hash)) return
  try {
    return {
      name,
      hash,
      updatedAt,
      isStale: isStale || undefined,
      data: stringify(data),
      cursors: cursors && stringify(cursors),
    }
  } catch (error) {
    report(`The data of ${(name + hash).slice(0, 100)} cannot be serialised, and was skipped`, error)
  }
}

/** Throws if the row is damaged. */
export function fromRow(row: Row): Saved {
  const { name, hash, updatedAt, isStale, data } = row
  if (typeof name !== 'string' || typeof hash !== 'string' || !Number.isFinite(updatedAt)) {
    throw new TypeError('An entry needs a name, a hash and a time.')
  }
  const cursors = row.cursors === undefined ? undefined : readCursors(row.cursors as Flat)
  return { name, hash, updatedAt, isStale: isStale === true, data: unflatten(data as Flat), cursors }
}

function readCursors(flat: Flat): Saved['cursors'] {
  const cursors: unknown = unflatten(flat)
  if (Array.isArray(cursors) && cursors.every((each) => each === undefined || Array.isArray(each))) return cursors
  throw new TypeError('The cursors of an entry are damaged.')
}

const textOf = (flat: Row['data']): string => (typeof flat === 'string' ? flat : JSON.stringify(flat))

function writeRow({ name, hash, updatedAt, isStale, data, cursors }: Row): string {
  const head = JSON.stringify({ name, hash, updatedAt, isStale }).slice(0, -1)
  return `${head},"data":${textOf(data)}${cursors === undefined ? '' : `,"cursors":${textOf(cursors)}`}}`
}

/** JSON in which nothing can end a script element, open a comment or break a line of JavaScript. */
export function writeContent({ version, rows }: Content): string {
  const head = JSON.stringify({ type: TYPE, format: FORMAT, version }).slice(0, -1)
  return `${head},"entries":[${rows.map(writeRow).join()}]}`.replace(
    /[<>&\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
}

/** Throws unless `text` is ours. Its rows are checked one by one, in `fromRow`. */
export function readContent(text: string): Content {
  if (text.length > MAX_LENGTH) throw new RangeError('The text is longer than 50 million characters.')
  const { type, format, version, entries } = (JSON.parse(text) ?? {}) as Record<string, unknown>
  if (type === TYPE && format !== FORMAT) throw new TypeError('The text is in the format of a newer release.')
  if (type !== TYPE || !Array.isArray(entries)) throw new TypeError('The text was not made by dehydrate(cache).')
  return { version, rows: entries as Row[] }
}
