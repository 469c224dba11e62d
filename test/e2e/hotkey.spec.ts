import { expect, test, type Page } from '@playwright/test'
import { servePage, type ServedPage } from './support/servePage'

const expectLog = (page: Page, lines: string[]) => expect(page.getByRole('listitem')).toHaveText(lines)

for (const mode of ['development', 'production'] as const) {
  test.describe(`hotkeys in ${mode}`, () => {
    let served: ServedPage
    test.beforeAll(async () => (served = await servePage('hotkey.tsx', { mode })))
    test.afterAll(() => served.close())

    async function open(page: Page, platform = 'Linux x86_64') {
      await page.addInitScript((value) => Object.defineProperty(navigator, 'platform', { value }), platform)
      await page.goto(served.url)
      await page.getByLabel('Editor').click()
    }

    async function press(page: Page, ...keys: string[]) {
      for (const key of keys) await page.keyboard.press(key)
    }

    for (const [platform, mod, other] of [
      ['Linux x86_64', 'Control', 'Meta'],
      ['MacIntel', 'Meta', 'Control'],
    ]) {
      test(`${mod}+S saves the latest text on ${platform}`, async ({ page }) => {
        await open(page, platform)
        await page.keyboard.type('sos')
        await press(page, `${mod}+s`, '!', `${mod}+s`, `${mod}+Shift+S`, `${other}+s`, 'Escape')
        await expectLog(page, ['save sos', 'save sos!', 'save as', 'cancel'])
      })
    }

    test('the window hears named keys, but not what an element has handled', async ({ page }) => {
      await open(page)
      await press(page, 'Escape', 'Tab', 'Escape', 'F2', 'ArrowUp', 'Alt+1', 'Control+Space', 'Control+/')
      await expectLog(page, ['cancel', 'window esc', 'f2', 'up', 'alt 1', 'ctrl space', 'ctrl slash'])
    })

    test('a late element and a form with a field named "current" are heard', async ({ page }) => {
      await open(page)
      await page.getByRole('button').click()
      await page.getByLabel('Search').press('Enter')
      await page.getByLabel('New password').press('Escape')
      await expectLog(page, ['search', 'form esc'])
    })

    test('a Cyrillic layout saves, and an input method keeps its Enter', async ({ page }) => {
      await open(page)
      const protocol = await page.context().newCDPSession(page)
      const controlS = { key: 'ы', code: 'KeyS', windowsVirtualKeyCode: 83, modifiers: 2 }
      await protocol.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', ...controlS })

      await page.getByLabel('Message').click()
      await protocol.send('Input.imeSetComposition', { text: 'にほ', selectionStart: 2, selectionEnd: 2 })
      await protocol.send('Input.dispatchKeyEvent', { type: 'rawKeyDown', key: 'Enter', windowsVirtualKeyCode: 229 })
      await page.keyboard.insertText('日本')
      await press(page, 'F2', 'Enter')
      await expectLog(page, ['save', 'f2', 'send'])
    })
  })
}
