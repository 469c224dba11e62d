// A mutant's run ends at its first failure, and mutants that are near each other mostly fail the same file. So the
// file that failed last runs first, and the others follow from the quickest to the slowest.
import { BaseSequencer } from 'vitest/node'

const lastFailure = new Map()
const longestTime = new Map()
let failures = 0

const reporter = {
  onTestModuleEnd(module) {
    const { moduleId } = module
    if (module.state() === 'failed') lastFailure.set(moduleId, ++failures)
    longestTime.set(moduleId, Math.max(longestTime.get(moduleId) ?? 0, module.diagnostic().duration))
  },
}

class KillersFirst extends BaseSequencer {
  async sort(files) {
    const compare = (figures, a, b) => (figures.get(a.moduleId) ?? 0) - (figures.get(b.moduleId) ?? 0)
    return files.toSorted((a, b) => compare(lastFailure, b, a) || compare(longestTime, a, b))
  }
}

/** Options for Vitest's `test`. */
export const killersFirst = { reporters: [reporter], sequence: { sequencer: KillersFirst } }
