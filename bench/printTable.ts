import { format } from 'prettier'

/** Prints a table as the docs hold it. */
export async function printTable(head: string[], body: string[][]): Promise<void> {
  if (!body.length) return
  const lines = [head, head.map(() => '---'), ...body].map((cells) => `| ${cells.join(' | ')} |`)
  console.log(`\n${(await format(lines.join('\n'), { parser: 'markdown' })).trimEnd()}`)
}
