import { expect, type Locator } from '@playwright/test'
import { test } from './support/devtools'

/** What is wrong with a drawing: texts that overlap, leave the view, or lie on a state that is not theirs. */
function faultsOf(svg: Locator): Promise<string[]> {
  return svg.evaluate((element) => {
    const view = element.getBoundingClientRect()
    const texts = [...element.querySelectorAll('text')].map((text) => ({ text, box: text.getBoundingClientRect() }))
    const states = [...element.querySelectorAll(':is(.state, .junction, .any) > rect')]
    // The box of a text has some empty room above and below its letters.
    const overlap = (a: DOMRect, b: DOMRect) =>
      Math.min(a.right, b.right) > Math.max(a.left, b.left) &&
      Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.2 * Math.min(a.height, b.height)
    return texts.flatMap(({ text, box }, index) => {
      const isInView =
        box.left >= view.left && box.right <= view.right && box.top >= view.top && box.bottom <= view.bottom
      const others = texts.slice(index + 1).filter((other) => overlap(box, other.box))
      const under = states.filter(
        (rect) => rect.parentNode !== text.parentNode && overlap(box, rect.getBoundingClientRect()),
      )
      return [
        ...(isInView ? [] : ['is out of view']),
        ...others.map((other) => `overlaps ${other.text.textContent}`),
        ...under.map((rect) => `lies on ${rect.parentElement!.dataset.state}`),
      ].map((fault) => `${text.textContent} ${fault}`)
    })
  })
}

const smallestText = (svg: Locator) =>
  svg
    .locator('text')
    .evaluateAll((texts: SVGTextElement[]) =>
      Math.min(...texts.map((text) => parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM()!.a)),
    )

const charts: Record<string, [lit: string, ...alsoDrawn: string[]]> = {
  'plain read': ['success', 'running', 'cancel'],
  retry: ['success', 'backoff', 'after timeout'],
  'retry and poll': ['polling.scheduled', 'backoff', 'after poll', 'optimistic layers'],
  search: ['success', 'delayed', 'after release', 'focus'],
  spinner: ['hidden', 'after loadingDelay', '[isPending]'],
  stream: ['streaming', 'attempt.complete'],
  breaker: ['closed', 'halfOpen', 'after cooldown'],
  'every option': ['polling.scheduled', 'paused', '[mayGoOnline]'],
  'plain write': ['idle', '/ queueCall'],
  'optimistic write': ['success', 'delayed', 'layer.rollback'],
  'confirmed write': ['confirming', 'confirm', 'decline'],
  'refreshed read': ['success', 'refreshing', '[isUnauthorized]'],
  'user(1)': ['success', 'online'],
  uploads: ['full', '[hasRoom]'],
  'uploads b.png': ['waitingForSlot', 'slot.grant'],
}

test('every kind of chart is readable at 1440 by 900, and no label overlaps another', async ({ devtools }) => {
  test.slow()
  await devtools.open('devtools-charts.tsx')
  await devtools.button('Start').click()
  const svg = devtools.panel.getByRole('img', { name: 'Statechart' })

  for (const [label, [lit, ...alsoDrawn]] of Object.entries(charts)) {
    await test.step(label, async () => {
      await devtools.panel.getByLabel('Filter').fill(label)
      await devtools.actor(label).click()
      await expect(devtools.litState).toHaveText(lit)
      await expect.poll(() => svg.locator('text').allTextContents()).toEqual(expect.arrayContaining(alsoDrawn))
      expect(await faultsOf(svg)).toEqual([])
      expect(await smallestText(svg)).toBeGreaterThanOrEqual(10)
    })
  }
})

test('the whole chart can be shown, zoomed and panned', async ({ devtools, page }) => {
  await devtools.open('devtools-charts.tsx')
  const svg = devtools.panel.getByRole('img', { name: 'Statechart' })
  const folded = svg.locator('[data-state$=awaitingLayers]')
  await expect(folded).toHaveCount(0)
  await devtools.button('Fill the window').click()
  await devtools.panel.getByLabel('Show all states').check()
  await expect(folded).toBeVisible()
  expect(await faultsOf(svg)).toEqual([])

  const place = async () => (await folded.boundingBox())!
  const fitted = await place()
  await devtools.button('Zoom in').click()
  expect((await place()).width / fitted.width).toBeCloseTo(1.25, 1)
  await svg.hover()
  await page.mouse.wheel(0, -300)
  await expect.poll(async () => (await place()).width).toBeGreaterThan(fitted.width * 2)

  const { x } = await place()
  await page.mouse.move(600, 400)
  await page.mouse.down()
  await page.mouse.move(700, 400)
  await page.mouse.up()
  await expect.poll(async () => (await place()).x).toBeCloseTo(x + 100, 0)
  await page.keyboard.press('ArrowRight')
  expect((await place()).x).toBeCloseTo(x + 60, 0)
  await page.keyboard.press('0')
  expect(await place()).toEqual(fitted)
})

test('at 1280 by 800 the name of every state can be read, in an extended chart too', async ({ devtools, page }) => {
  await page.setViewportSize({ width: 1280, height: 800 })
  await devtools.open('devtools-charts.tsx')
  await devtools.panel.getByLabel('Show all states').check()
  const svg = devtools.panel.getByRole('img', { name: 'Statechart' })

  for (const [label, state] of Object.entries({ 'every option': 'awaitingLayers', 'thrice extended': 'undoable' })) {
    await devtools.panel.getByLabel('Filter').fill(label)
    await devtools.actor(label).click()
    await expect(svg.getByText(state)).toBeVisible()
    const choices = await devtools.panel.getByLabel('Transitions of').getByRole('option').count()
    await expect(svg.locator('text')).toHaveCount(choices - 1)
    expect(await faultsOf(svg)).toEqual([])
    expect(await smallestText(svg)).toBeGreaterThanOrEqual(10.5)
  }
})

test('among all states, the transitions are those of the one that is active, pointed at or chosen', async ({
  devtools,
  page,
}) => {
  await devtools.open('devtools-charts.tsx')
  await devtools.actor('stream').click()
  await devtools.panel.getByLabel('Show all states').check()
  const transitions = devtools.panel.getByRole('region', { name: 'Transitions' })
  const heading = transitions.getByRole('heading').first()
  const backoff = devtools.panel.locator('[data-state$=backoff]')
  await expect(heading).toHaveText('In active.streaming')

  await backoff.hover()
  await expect(heading).toHaveText('In active.backoff')
  await expect(transitions).toContainText(/after backoff →\srunning.*In any state.*cancel →\ssettling/s)
  await expect(devtools.panel.locator('[data-marked][data-arrow$="backoff > request.active.running"]')).toHaveCount(1)
  await transitions.hover()
  await expect(heading).toHaveText('In active.streaming')

  await backoff.click()
  await transitions.hover()
  await expect(heading).toHaveText('In active.backoff')
  await transitions.getByRole('combobox').focus()
  await page.keyboard.press('ArrowDown')
  await expect(heading).toHaveText('In active.paused')
  await page.keyboard.press('Home')
  await expect(heading).toHaveText('In active.streaming')
})

test('a breaker opens and counts down, and a pool cancels its lanes', async ({ devtools }) => {
  await devtools.open('devtools-charts.tsx')
  await devtools.actor('guarded').click()
  await devtools.button('Fail next attempt').click()
  await devtools.button('Reload').click()
  await devtools.actor('breaker').click()
  await expect(devtools.litState).toHaveText('open')
  await expect(devtools.actor('breaker')).toContainText('probe in')

  await devtools.button('Start').click()
  await devtools.panel.getByLabel('Filter').fill('uploads')
  await expect(devtools.actor('uploads')).toContainText('full · 1 active · 1 waiting')
  await devtools.actor('uploads').click()
  await devtools.button('Cancel').click()
  await expect(devtools.list('Actors').locator('.facts')).toHaveText(['idle', 'cancelled', 'cancelled'])
})
