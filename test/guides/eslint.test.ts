import { Linter } from 'eslint'
import reactHooks from 'eslint-plugin-react-hooks'
import { expect, test } from 'vitest'

function lint(body: string, options = {}): string {
  const config: any = { plugins: { hooks: reactHooks }, rules: { 'hooks/exhaustive-deps': ['error', options] } }
  const problems = new Linter().verify(`function Page({ id, save }) { ${body} }`, config)
  return problems.map(({ message }) => message).join('\n')
}

test('exhaustive-deps asks for the whole result, unless run is destructured', () => {
  expect(lint('useEffect(() => { save.run() }, [save.run])')).toContain("missing dependency: 'save'")
  expect(lint('const { run } = save; useEffect(() => { run() }, [run])')).toBe('')
})

test.each([
  ['useAsync((_, id) => load(id), [id])', 'unnecessary dependency'],
  ['useAsyncEffect(async () => { await load(id) }, [id])', 'Effect callbacks are synchronous'],
])('%s passes, unless additionalHooks lists it', (call, complaint) => {
  expect(lint(call)).toBe('')
  expect(lint(call, { additionalHooks: 'useAsync' })).toContain(complaint)
})
