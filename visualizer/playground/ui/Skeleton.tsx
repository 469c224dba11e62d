/** Holds the place of rows that are loading. */
export function Skeleton({ rows }: { rows: number }) {
  return (
    <div className="skeleton" role="img" aria-label="Loading">
      {Array.from({ length: rows }, (_, index) => (
        <div key={index} />
      ))}
    </div>
  )
}
