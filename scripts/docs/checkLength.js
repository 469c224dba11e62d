import { join } from 'node:path'

const MAX_WORDS = 32_000
const GENERATED = join('docs', 'chart.md')

/** Complains if the pages that we write are too long together. Samples and tables count, as they do for `wc -w`. */
export function checkLength(pages) {
  const words = pages.filter(({ file }) => file !== GENERATED).reduce((sum, page) => sum + page.words, 0)
  return words > MAX_WORDS ? [`The manual has ${words} words, and may have ${MAX_WORDS}. Say each thing once.`] : []
}
