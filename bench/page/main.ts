import { libraries } from './libraries'
import { scenarios } from './scenarios'
import type { Figures } from './timing'

export type LibraryName = keyof typeof libraries
export type ScenarioName = keyof typeof scenarios

declare global {
  /** What is timed is also profiled. */
  var isProfiling: boolean | undefined
  /** One round of one scenario on one library, or nothing if the library has no such feature. */
  function measure(scenario: ScenarioName, library: LibraryName, size: number): Promise<Figures> | undefined
}

globalThis.measure = (scenario, library, size) => scenarios[scenario](libraries[library], size)
