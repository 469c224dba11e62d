import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { readPage } from './readPage.js'

/** Lists the relative links of a page whose file or heading does not exist. */
export function checkLinks({ file, links }) {
  return links.flatMap((link) => {
    if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(link)) return []
    const [path, anchor] = link.split('#').map(decodeURIComponent)
    const target = path ? join(path.startsWith('/') ? '.' : dirname(file), path) : file
    if (!existsSync(target)) return [`${file}: no file for the link ${link}`]
    if (anchor && target.endsWith('.md') && !readPage(target).anchors.has(anchor)) {
      return [`${file}: no heading for the link ${link}`]
    }
    return []
  })
}
