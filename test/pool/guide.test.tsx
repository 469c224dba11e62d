import { fireEvent, screen } from '@testing-library/react'
import { expect, test } from 'vitest'
import { createTestTask } from 'xstate-async-hooks/testing'
import { describeInBothModes } from '../support/modes'
import { runSample } from '../support/samples'

describeInBothModes("the guide's uploads", ({ render }) => {
  test('run two at a time, and a cancelled one gives up its slot', async () => {
    const { Uploads } = await runSample('guides/saving-changes', 'function Uploads', { upload: createTestTask() })
    const { container } = render(<Uploads />)
    const rows = () => [...container.querySelectorAll('p')].map((row) => row.textContent.replace(' Cancel', ''))
    const files = ['a', 'b', 'c'].map((name) => new File([], name))
    fireEvent.change(container.querySelector('input'), { target: { files } })
    expect(rows()).toEqual(['a: pending', 'b: pending', 'c: waiting'])
    fireEvent.click(screen.getAllByText('Cancel')[0])
    expect(rows()).toEqual(['a: cancelled', 'b: pending', 'c: pending'])
  })
})
