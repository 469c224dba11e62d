export interface TestName {
  file: string
  /** The titles of its suites and its own, joined by " > ". */
  name: string
}

export interface Outdated {
  file: string
  /** The test's title, or a pattern for its whole name. For a type test, the text of the line that has the error. */
  test: string | RegExp
  reason: string
}

export function isListedAs({ file, name }: TestName, entry: Outdated): boolean {
  if (file !== entry.file) return false
  return typeof entry.test === 'string' ? ` > ${name}`.endsWith(` > ${entry.test}`) : entry.test.test(name)
}
