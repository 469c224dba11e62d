import ts from 'typescript'
import { readPage } from '../../scripts/docs/readPage.js'

const AsyncFunction = (async () => {}).constructor as FunctionConstructor

/** The one sample in a page of docs/ that holds this text. */
export function findSample(page: string, text: string): string {
  const found = readPage(`docs/${page}.md`).samples.filter(({ code }) => code.includes(text))
  if (found.length !== 1) throw new Error(`${found.length} samples in docs/${page}.md hold "${text}".`)
  return found[0].code
}

/** Runs a sample, and gives its exports. `given` holds the names that it only declares, and modules to replace. */
export async function runSample(page: string, text: string, given: Record<string, unknown> = {}): Promise<any> {
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022, jsx: ts.JsxEmit.ReactJSX }
  const { outputText } = ts.transpileModule(findSample(page, text), { compilerOptions })
  const modules = {}
  for (const [, name] of outputText.matchAll(/require\("(.+?)"\)/g)) {
    modules[name] = { __esModule: true, ...((given[name] as object) ?? (await import(/* @vite-ignore */ name))) }
  }
  const names = Object.keys(given).filter((name) => /^\w+$/.test(name))
  const exports = {}
  const run = AsyncFunction('require', 'exports', ...names, outputText)
  await run((name) => modules[name], exports, ...names.map((name) => given[name]))
  return exports
}
