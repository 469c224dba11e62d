import { setFields } from '../data/writes.ts'
import { STATUSES, toRow, USERS, type Fields, type Row } from '../model.ts'
import { useShell } from './Shell.tsx'

/** The same controls serve a list's row and the issue's page. Neither knows of the other: the write patches both. */
export function IssueControls({ row, onDelete }: { row: Row; onDelete?: () => void }) {
  const { outbox, remove } = useShell()
  const set = (fields: Fields) => outbox.run(setFields(toRow(row), fields))

  return (
    <span className="controls">
      <span className="label" data-value={row.label}>
        {row.label}
      </span>
      <Choice
        label={`Status of #${row.id}`}
        value={row.status}
        options={STATUSES}
        onChange={(status) => set({ status })}
      />
      <Choice
        label={`Assignee of #${row.id}`}
        value={row.assignee}
        options={USERS}
        onChange={(assignee) => set({ assignee })}
      />
      <button
        className="delete"
        aria-label={`Delete #${row.id}`}
        onClick={() => {
          remove(row)
          onDelete?.()
        }}
      >
        ×
      </button>
    </span>
  )
}

type ChoiceProps<T> = { label: string; value: T; options: readonly T[]; onChange: (value: T) => void }

function Choice<T extends string>({ label, value, options, onChange }: ChoiceProps<T>) {
  return (
    <select aria-label={label} value={value} data-value={value} onChange={(event) => onChange(event.target.value as T)}>
      {options.map((option) => (
        <option key={option}>{option}</option>
      ))}
    </select>
  )
}
