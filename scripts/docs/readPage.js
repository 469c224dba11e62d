import { readFileSync } from 'node:fs'
import Slugger from 'github-slugger'
import { marked } from 'marked'

const extensions = { ts: 'ts', typescript: 'ts', tsx: 'tsx' }

const plainText = (token) => (token.type === 'html' ? '' : (token.tokens?.map(plainText).join('') ?? token.text ?? ''))

const attributes = (html, pattern) =>
  Array.from(html.matchAll(new RegExp(`\\s(?:${pattern})=["']([^"']+)`, 'g')), (match) => match[1])

/** The length, TypeScript samples, links and anchors of a Markdown file, as GitHub renders it. */
export function readPage(file) {
  const text = readFileSync(file, 'utf8').replaceAll('\r\n', '\n')
  const page = { file, words: text.match(/\S+/g)?.length ?? 0, samples: [], links: [], anchors: new Set() }
  const slugger = new Slugger()
  let position = 0

  marked.walkTokens(marked.lexer(text), (token) => {
    if (token.type === 'heading') page.anchors.add(slugger.slug(plainText(token)))
    if (token.type === 'link' || token.type === 'image') page.links.push(token.href)
    if (token.type === 'html') {
      page.links.push(...attributes(token.raw, 'href|src|srcset'))
      for (const anchor of attributes(token.raw, 'id|name')) page.anchors.add(anchor)
    }
    const extension = token.type === 'code' && extensions[token.lang?.split(/\s/)[0]]
    if (extension) {
      // Tokens carry no position, but they come in order.
      position = text.indexOf(token.raw.split('\n')[0].trim(), position) + 1
      const fenceLine = text.slice(0, position).split('\n').length
      page.samples.push({ file, fenceLine, extension, code: token.text })
    }
  })
  return page
}
