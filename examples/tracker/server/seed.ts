import { STATUSES, USERS, type Issue } from '../src/model.ts'

const PLACES = ['checkout', 'the inbox', 'settings', 'reports', 'the editor', 'billing', 'the calendar']
const TOPICS = [
  ['bug', 'Dates are a day off in'],
  ['feature', 'Add keyboard shortcuts to'],
  ['speed', 'Load fewer scripts in'],
  ['design', 'Draw an empty state for'],
  ['bug', 'Focus is lost after saving in'],
  ['docs', 'Write a short guide to'],
  ['feature', 'Offer a CSV export from'],
  ['design', 'Raise the contrast of buttons in'],
  ['bug', 'Long names overflow in'],
  ['speed', 'Cache the avatars in'],
  ['feature', 'Remember the last filter in'],
  ['bug', 'A double click saves twice in'],
  ['docs', 'Explain the error messages in'],
] as const

/** 91 made-up issues, newest first. */
export function seed(): Issue[] {
  return Array.from({ length: PLACES.length * TOPICS.length }, (_, index): Issue => {
    const [label, topic] = TOPICS[index % TOPICS.length]!
    const place = PLACES[index % PLACES.length]
    return {
      id: index + 1,
      title: `${topic} ${place}`,
      label,
      status: STATUSES[(index % 5) % 3]!,
      assignee: USERS[(index % 8) % 3]!,
      description: `Several customers who use ${place} every day have written to us about this.`,
      comments: [{ id: `first-${index}`, author: 'Grace', text: 'This would be good to have in the next release.' }],
    }
  }).reverse()
}
