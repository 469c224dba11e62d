import { readFileSync } from 'node:fs'
import { build } from 'esbuild'
import { createElement } from 'react'
import { renderToString } from 'react-dom/server'
import { expect, test, vi } from 'vitest'
import { createActionsPackage } from 'xstate-async-hooks/hooks-in-callback'
import { useHotkey } from 'xstate-async-hooks/hotkey'

test.each(['hotkey', 'hooks-in-callback'])('%s is a client entry that needs only React', async (name) => {
  const folder = `src/adapters/${name}/`
  const { metafile } = await build({
    entryPoints: [`${folder}index.ts`],
    external: ['react'],
    bundle: true,
    format: 'esm',
    metafile: true,
    write: false,
  })
  expect(Object.keys(metafile.inputs).filter((file) => !file.startsWith(folder))).toEqual([])
  expect(readFileSync(`${folder}index.ts`, 'utf8')).toMatch(/^['"]use client['"]/)
})

test('both entries render on a server, add no markup and log nothing', () => {
  const logged = vi.spyOn(console, 'error')
  const { HooksWrapper } = createActionsPackage()
  function Page() {
    useHotkey(null, ['mod', 's'], () => {})
    return createElement('main', null, createElement(HooksWrapper))
  }
  expect(renderToString(createElement(Page))).toBe('<main></main>')
  expect(logged).not.toHaveBeenCalled()
})
