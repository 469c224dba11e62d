import { groups, hashOf, type Scene } from './scenes'

const reveal = (link: HTMLElement | null) => {
  // `scrollIntoView` would also move the place from which the Tab key starts.
  const nav = link?.closest('nav')
  if (link && nav) nav.scrollLeft = link.offsetLeft - (nav.clientWidth - link.offsetWidth) / 2
}

export function Navigation({ current }: { current: Scene }) {
  return (
    <nav aria-label="Scenes">
      {Object.entries(groups).map(([name, scenes]) => (
        <div key={name} role="group" aria-label={name}>
          <p aria-hidden>{name}</p>
          {scenes.map((scene) => (
            <a
              key={scene.file}
              href={hashOf(scene)}
              aria-current={scene === current ? 'page' : undefined}
              ref={scene === current ? reveal : undefined}
            >
              {scene.title}
            </a>
          ))}
        </div>
      ))}
    </nav>
  )
}
