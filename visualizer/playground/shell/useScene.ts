import { useSyncExternalStore } from 'react'
import { groups, hashOf, type Scene } from './scenes'

const scenes = Object.values(groups).flat()

function subscribe(onChange: () => void) {
  addEventListener('hashchange', onChange)
  return () => removeEventListener('hashchange', onChange)
}

/** The scene that the address names, or else the first. */
export function useScene(): Scene {
  const hash = useSyncExternalStore(subscribe, () => location.hash)
  return scenes.find((scene) => hashOf(scene) === hash) ?? scenes[0]!
}
