import { readFileSync } from 'node:fs'
import { resolve } from 'node:path'
import ts from 'typescript'

/** The files of the project that `file` imports in any way: for types or values, at once or lazily. */
export function readImports(file: string, paths?: ts.MapLike<string[]>): string[] {
  const options = { moduleResolution: ts.ModuleResolutionKind.Bundler, allowJs: true, baseUrl: resolve(), paths }
  return ts.preProcessFile(readFileSync(file, 'utf8')).importedFiles.flatMap(({ fileName: name }) => {
    if (!name.startsWith('.') && !paths?.[name]) return []
    const { resolvedModule } = ts.resolveModuleName(name, resolve(file), options, ts.sys)
    return resolvedModule ? [resolve(resolvedModule.resolvedFileName)] : []
  })
}
