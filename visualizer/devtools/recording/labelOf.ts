import type { RequestContext } from '../../../src/machines/request/context'
import { describeValue, shorten } from '../values/describeValue'

const names = /* @__PURE__ */ new WeakMap<object, string>()

/** A request's `label`, or else what its task calls and with which args, such as `api.user(7)`. */
export function labelOf({ driver, args }: RequestContext): string {
  const { task, options } = driver.config
  if (options.label) return shorten(String(options.label), 120)
  const { method, url, headers } = Object.fromEntries(describeValue(args?.[0]).children(30))
  const isFetch = typeof method === 'string' && typeof url === 'string' && !!headers
  if (isFetch) return shorten(`${method} ${url}`, 120)
  if (!names.has(task)) names.set(task, driver.config.name ?? nameOf(task) ?? driver.kind)
  const name = names.get(task)!
  if (driver.kind === 'write' || !args?.length) return name
  const shownArgs = args.slice(0, 4).map((arg) => describeValue(arg, 24).text)
  return shorten(`${name}(${shownArgs.join(', ')})`, 120)
}

function nameOf(task: (...args: never[]) => unknown): string | undefined {
  if (task.name && task.name !== 'task') return task.name
  const source = Function.prototype.toString.call(task).slice(0, 600)
  // Bundlers write a call of an import as `(0, module.name)(...)`, or with the module's generated name before it.
  const plain = source.replace(/\(0,\s*[\w$]+(?:\.([\w$]+)|\["([\w$]+)"\])\)/g, '$1$2').replace(/\b_[\w$]+\./g, '')
  for (const [, name, path] of plain.matchAll(/([A-Za-z_$][\w$]*(?:\.[\w$]+)*)\s*\((?:["'`](\/[^"'`?]*))?/g)) {
    if (/^(async|function|task|if|for|while|switch|catch|return|await|Promise)$/.test(name!)) continue
    return path?.replace(/\$\{\s*([\w$.]*)[^}]*\}?/g, ':$1') ?? name
  }
}
