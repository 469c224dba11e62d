import { beforeEach, expect } from 'vitest'
import { isListedAs } from './isListedAs'
import { outdated } from './outdated'

beforeEach(({ task, skip }) => {
  const test = { file: task.file.name, name: expect.getState().currentTestName! }
  const entry = outdated.find((entry) => isListedAs(test, entry))
  if (entry) skip(entry.reason)
})
