import { act, fireEvent, screen } from '@testing-library/react'
import { Field, Formik } from 'formik'
import { expect, test, vi } from 'vitest'
import { describeInBothModes } from '../support/modes'
import { runSample } from '../support/samples'

describeInBothModes('the example for', ({ render }) => {
  test('react-hooks-in-callback reads the form in a click handler', async () => {
    const { UpperCaseButton } = await runSample('reference/hooks-in-callback', 'function UpperCaseButton')
    render(
      <Formik initialValues={{ title: 'quiet' }} onSubmit={() => {}}>
        <form>
          <Field name="title" />
          <UpperCaseButton />
        </form>
      </Formik>,
    )
    await act(async () => fireEvent.click(screen.getByRole('button')))
    expect(screen.getByRole<HTMLInputElement>('textbox').value).toBe('QUIET')
  })

  test("@react-hook/hotkey saves in the browser's place, and cancels", async () => {
    const { Editor } = await runSample('reference/hotkey', 'function Editor')
    const [save, cancel] = [vi.fn(), vi.fn()]
    render(<Editor save={save} cancel={cancel} />)
    const editor = screen.getByRole('textbox')
    const isLeftToBrowser = fireEvent.keyDown(editor, { key: 's', keyCode: 83, ctrlKey: true })
    expect([isLeftToBrowser, save.mock.calls.length, cancel.mock.calls.length]).toEqual([false, 1, 0])
    fireEvent.keyDown(editor, { key: 'Escape', keyCode: 27 })
    expect(cancel).toHaveBeenCalledOnce()
  })
})
