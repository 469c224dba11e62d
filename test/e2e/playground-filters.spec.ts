import { expect } from '@playwright/test'
import { test } from './support/playground'

const [WATER, SEAL, LABEL, VENTS] = [
  'Water the seedlings',
  'Replace the pump seal',
  'Label the herb trays',
  'Open the roof vents',
]

test('one patch reaches every filtered list, one that loads meanwhile too, and a refusal undoes only its own', async ({
  app,
}) => {
  const list = (name: string) => app.scene.getByRole('list', { name }).getByRole('listitem')
  await app.open('filters')
  await expect(list('open')).toHaveText([WATER, SEAL, LABEL])
  const writes = await app.hold(/^PATCH/)
  for (const title of [SEAL, WATER]) await list('all').getByLabel(title).check()
  await expect(list('open')).toHaveText([LABEL])

  await app.button('Done').click()
  await expect(list('done')).toHaveText([WATER, SEAL, VENTS])
  await writes.release('PATCH /todos/2')
  await expect(app.alert).toContainText(`“${SEAL}” was undone`)
  await expect(list('done')).toHaveText([WATER, VENTS])
  await writes.release('PATCH /todos/1')

  // Only the list whose first load overlapped the writes is read again.
  const loads = ['all', 'open', 'done', 'done'].map((filter) => `GET /todos?filter=${filter}`)
  await expect.poll(() => app.sent('GET')).toEqual(loads)
  await app.button('Open').click()
  await expect(list('open')).toHaveText([SEAL, LABEL])
  expect(await app.sent('GET')).toEqual(loads)
})

test('removing a selection loads the list on show again, and leaves the others', async ({ app }) => {
  await app.open('filters')
  await expect(app.rows).toHaveCount(7)
  const loads = await app.hold(/^GET \/todos/)
  await app.button('Forget filtered lists').click()
  await expect(app.rows).toHaveCount(4)
  await loads.expect('GET /todos?filter=open')
  await loads.stop()
  await expect(app.rows).toHaveCount(7)
})
