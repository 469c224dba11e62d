import type { AsyncState } from '../machines/request/state'
import { shareSelection } from '../policies/shareSelection'
import { withPlaceholder, type PlaceholderOwner } from '../runtime/placeholder'
import { withSpinner, type Spinner, type SpinnerOptions } from '../runtime/Spinner'

type State = AsyncState<unknown>
type Select = (data: unknown) => unknown

/** The options by which call sites see one entry differently. */
export interface ViewOptions extends SpinnerOptions {
  select?: Select
  load?: boolean
  placeholderData?: unknown
}

interface Selection {
  readonly select: Select
  readonly input: unknown
  readonly output?: unknown
  /** Boxed, because anything can be thrown. */
  readonly failure?: { error: unknown }
}

/** Turns an entry's state into one call site's, and keeps the identity of all that has not changed. */
export class ResourceView {
  placeholder?: PlaceholderOwner['placeholder']
  #plain?: { of: State; state: State }
  /** An inline `select` differs between the render on screen and the one under way, so the last two are kept. */
  #newer?: Selection
  #older?: Selection

  /** `previous` stands in for data that the entry does not have. */
  of(
    shared: State,
    args: unknown[] | undefined,
    hasData: boolean,
    options: ViewOptions,
    previous?: { data: unknown },
    spinner?: Spinner,
  ): State {
    const { select } = options
    // React asks many times between two changes, and a new object would have each of its fields compared.
    if (this.#plain?.of !== shared || this.#plain.state.args !== args) {
      this.#plain = { of: shared, state: shared.args === args ? shared : { ...shared, args } }
    }
    let { state } = this.#plain
    // A load that was left half done is for the next watcher to make up for, and this is none.
    if (options.load === false && state.status === 'pending' && !state.isFetching) {
      state = { ...state, status: hasData ? 'success' : 'idle' } as State
    }
    if (previous) state = { ...state, data: previous.data, isPreviousData: true }
    else if (!hasData) state = withPlaceholder(state, options, this)
    if (select && (hasData || previous || state.isPlaceholder)) {
      const { output: data, failure } = this.#select(select, state.data)
      const error = failure?.error
      state = (failure ? { ...state, data, status: 'error', error, lastError: error } : { ...state, data }) as State
    }
    return withSpinner(state, options, spinner)
  }

  /** Whether this is the state of a `select` that threw. */
  hasFailed({ status, error }: State): boolean {
    return status === 'error' && !!this.#newer?.failure && this.#newer.failure.error === error
  }

  #select(select: Select, input: unknown): Selection {
    const newer = this.#newer
    const older = this.#older
    const known = [newer, older].find((each) => each?.select === select && Object.is(each.input, input))
    if (known && known === newer) return known
    this.#older = newer
    return (this.#newer = known ?? selectFrom(select, input, newer))
  }
}

function selectFrom(select: Select, input: unknown, last: Selection | undefined): Selection {
  const isOfSameData = !!last && Object.is(last.input, input)
  try {
    return { select, input, output: shareSelection(last?.output, select(input), isOfSameData) }
  } catch (error) {
    // An inline `select` throws a new error on each render.
    return { select, input, failure: (isOfSameData && last.failure) || { error } }
  }
}
