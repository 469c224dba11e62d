import type { ReactElement } from 'react'

const paths = {
  logo: 'M2 2.5h5v4H2zM9 9.5h5v4H9zM7 4.5h4.5v5M9 11.5H4.5v-5',
  close: 'M4 4l8 8M12 4l-8 8',
  expand: 'M9.5 3H13v3.5M6.5 13H3V9.5M13 3L9.5 6.5M3 13l3.5-3.5',
  hold: 'M5.5 3.5v9M10.5 3.5v9',
  offline: 'M2 6.5a9 9 0 0 1 12 0M4.5 9.2a5.2 5.2 0 0 1 7 0M8 12.2v.1M3 2.5l10 11',
  plus: 'M8 3.5v9M3.5 8h9',
  minus: 'M3.5 8h9',
  fit: 'M3 6V3h3M10 3h3v3M13 10v3h-3M6 13H3v-3',
  chevron: 'M6 4l4 4-4 4',
}

export function Icon({ name }: { name: keyof typeof paths }): ReactElement {
  return (
    <svg className={`glyph ${name}`} viewBox="0 0 16 16" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  )
}
