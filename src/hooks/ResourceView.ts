import type { Dated } from '../cache/Entry'
import { guarded } from '../errors/guarded'
import type { AsyncState } from '../machines/request/state'
import { shareStructure } from '../policies/shareStructure'
import { hasSameFields } from '../runtime/hasSameFields'
import { withSpinner, type Spinner, type SpinnerOptions } from '../runtime/Spinner'

type State = AsyncState<unknown>
type Select = (data: unknown) => unknown

/** The options by which call sites see one entry differently. */
export interface ViewOptions extends SpinnerOptions {
  select?: Select
}

/** Turns an entry's state into one call site's, and keeps the identity of all that has not changed. */
export class ResourceView {
  private last: State | undefined
  private compared: State | undefined
  declare private selection?: { select: Select; input: unknown; output: unknown }

  /** `previous` stands in for data that the entry does not have. */
  of(shared: State, hasData: boolean, previous: Dated | undefined, options: ViewOptions, spinner?: Spinner): State {
    const { select } = options
    let state = previous ? { ...shared, data: previous.data, isPreviousData: true } : shared
    if (select && (hasData || previous)) state = { ...state, data: this.select(select, state.data) }
    state = withSpinner(state, options, spinner)
    // React asks many times between two changes, and comparing each field is most of what an answer costs.
    if (state !== this.compared && !(this.last && hasSameFields(this.last, state))) this.last = state
    this.compared = state
    return this.last!
  }

  private select(select: Select, input: unknown): unknown {
    const { selection } = this
    if (selection?.select === select && Object.is(selection.input, input)) return selection.output
    const [selected] = guarded('select', () => [select(input)]) ?? [input]
    const output = shareStructure(selection?.output, selected)
    this.selection = { select, input, output }
    return output
  }
}
