import type { Outdated } from './isListedAs'

/** The released tests that no longer apply: each pinned a wrong result, or a full list that has since grown. */
export const outdated: Outdated[] = [
  {
    file: 'test/request/state.test.ts',
    test: /begins idle, with these fields and no others$|follows a retry and a poll, field by field$/,
    reason: 'It pins the full list of fields, which has gained updatedAt, pollCount and isPlaceholder.',
  },
  {
    file: 'test/cache/useResource.test.tsx',
    test: 'a select that throws is reported and left out',
    reason: 'It pinned a wrong result: the unselected data, under the type of the selected. That is now an error.',
  },
  {
    file: 'test/http/reading.test.ts',
    test: /^application\/json .* an unknown charset$/,
    reason: 'JSON that is valid UTF-8 is read so, whatever its label.',
  },
  {
    file: 'test/adapters/standalone.test.ts',
    test: /is a client entry that needs only React$/,
    reason: 'It reads source files by their paths. The test of that name does so for the source of today.',
  },
  {
    file: 'test/devtools/AsyncDevtools.test.tsx',
    test: /names an actor that has no label, and shows a breaker that was made outside$/,
    reason: 'It pins names that were guessed from the source of an inline task. The test of that name has the others.',
  },
  {
    file: 'test/devtools/chartDocs.test.ts',
    test: 'the check of the generated docs passes on fresh files, and names one that differs',
    reason: 'It starts a script that imports source files by their paths.',
  },
]
