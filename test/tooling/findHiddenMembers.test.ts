import ts from 'typescript'
import { expect, test } from 'vitest'
import { findHiddenMembers } from '../../scripts/findHiddenMembers'

function find(source) {
  const options = { noLib: true, types: [] }
  const host = ts.createCompilerHost(options)
  host.getSourceFile = (name) => ts.createSourceFile(name, source, ts.ScriptTarget.Latest, true)
  return findHiddenMembers(ts.createProgram(['source.ts'], options, host))
}

test('finds private and protected members, however the class reaches them', () => {
  const source = `
    class Base { protected step() {} }
    class Counter extends Base {
      private count = 0
      constructor(private limit: number) { super() }
      isFull() { const { count, limit: most } = this; this.step(); return count >= most }
    }`
  expect(find(source)).toEqual(['step', 'count', 'limit'])
})

test.each([
  ['a public member', 'class Other { count = 1 }'],
  ['a field of a type', 'interface Other { count: number }'],
  ['a key of an object', 'const other = { count: 1 }'],
  ['a shorthand key', 'const count = 1, other = { count }'],
  ['a read from an unknown value', 'declare const other: any; other.count'],
  ['a destructured unknown value', 'declare const other: any; const { count } = other'],
  ['a string', 'declare const other: object; "count" in other'],
  ['part of a path in a string', 'const path = "this.count"'],
])('leaves out a name that is also %s', (_, other) => {
  const counter = 'class Counter { private count = 0; private limit = 1 }'
  expect(find(`${counter}; ${other}`)).toEqual(['limit'])
  expect(find(`${other}; ${counter}`)).toEqual(['limit'])
})
