import { fireEvent } from '@testing-library/react'
import { Field, Formik, useFormikContext } from 'formik'
import { Profiler } from 'react'
import { expect, test, vi } from 'vitest'
import { describeInBothModes } from '../../support/modes'
import { flush, librariesFor } from './harness'

const shout = ({ values, setFieldValue }) => setFieldValue('title', values.title.toUpperCase())

describeInBothModes('a button in a Formik form', ({ strict, render }) => {
  async function typeThenClick(Button) {
    const onCommit = vi.fn()
    const { getByRole } = render(
      <Formik initialValues={{ title: '' }} onSubmit={() => {}}>
        <form>
          <Field name="title" />
          <Profiler id="button" onRender={onCommit}>
            <Button />
          </Profiler>
        </form>
      </Formik>,
    )
    // One click first, to show that a read leaves no subscription behind.
    await flush(() => fireEvent.click(getByRole('button')))
    onCommit.mockClear()
    for (const value of ['h', 'he', 'hey']) {
      await flush(() => fireEvent.change(getByRole('textbox'), { target: { value } }))
    }
    const commitsWhileTyping = onCommit.mock.calls.length
    await flush(() => fireEvent.click(getByRole('button')))
    await flush()
    return { commitsWhileTyping, title: getByRole('textbox').value }
  }

  test('renders on every keystroke if it calls useFormikContext itself', async () => {
    const { commitsWhileTyping, title } = await typeThenClick(function Button() {
      const formik = useFormikContext()
      return <button type="button" onClick={() => shout(formik)} />
    })
    expect(commitsWhileTyping).toBeGreaterThanOrEqual(3)
    expect(title).toBe('HEY')
  })

  test.each(librariesFor(strict))('does not render while the user types, with %s', async (_name, library) => {
    const outcome = await typeThenClick(function Button() {
      const [HooksWrapper, getHookState] = library.useHooksInCallback()
      return (
        <>
          <HooksWrapper />
          <button type="button" onClick={async () => shout(await getHookState(useFormikContext))} />
        </>
      )
    })
    expect(outcome).toEqual({ commitsWhileTyping: 0, title: 'HEY' })
  })
})
