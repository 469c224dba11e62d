/** A line through `values`, on a fixed scale so that it does not jump as they change. */
export function Sparkline({ values, min, max, label }: { values: number[]; min: number; max: number; label: string }) {
  const points = values.map((value, index) => `${index},${max - value}`).join(' ')
  const [width, height] = [Math.max(values.length - 1, 1), max - min]
  return (
    <svg
      className="sparkline"
      role="img"
      aria-label={label}
      viewBox={`0 0 ${width} ${height}`}
      preserveAspectRatio="none"
    >
      <polygon points={`0,${height} ${points} ${width},${height}`} />
      <polyline points={points} />
    </svg>
  )
}
