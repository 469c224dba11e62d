import { chartStyles } from './chartStyles'
import { frameStyles } from './frameStyles'
import { themeStyles } from './themeStyles'
import { viewStyles } from './viewStyles'

export function styleSheet(): string {
  return themeStyles('.devtools') + frameStyles + viewStyles + chartStyles()
}
