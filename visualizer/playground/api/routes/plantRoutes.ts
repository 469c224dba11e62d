import { readJson, text } from '../input.ts'
import { ApiError } from '../ApiError.ts'
import { findById, type Routes } from '../router.ts'
import type { Plant } from '../types.ts'

const samples = [
  ['Basil', 'Ocimum basilicum', 'Tropical Asia', 'Full sun', 'Keep moist'],
  ['Boston fern', 'Nephrolepis exaltata', 'Tropical Americas', 'Part shade', 'Keep moist'],
  ['Fennel', 'Foeniculum vulgare', 'Mediterranean', 'Full sun', 'Weekly'],
  ['Jade plant', 'Crassula ovata', 'Southern Africa', 'Full sun', 'When dry'],
  ['Lavender', 'Lavandula angustifolia', 'Mediterranean', 'Full sun', 'When dry'],
  ['Snake plant', 'Dracaena trifasciata', 'West Africa', 'Part shade', 'When dry'],
  ['Lemon balm', 'Melissa officinalis', 'Southern Europe', 'Part shade', 'Weekly'],
  ['Maidenhair fern', 'Adiantum raddianum', 'South America', 'Shade', 'Keep moist'],
  ['Moth orchid', 'Phalaenopsis amabilis', 'Southeast Asia', 'Part shade', 'Weekly'],
  ['Olive', 'Olea europaea', 'Mediterranean', 'Full sun', 'When dry'],
  ['Peppermint', 'Mentha × piperita', 'Europe', 'Part shade', 'Keep moist'],
  ['Rubber fig', 'Ficus elastica', 'South Asia', 'Part shade', 'Weekly'],
  ['Spider plant', 'Chlorophytum comosum', 'Southern Africa', 'Part shade', 'Weekly'],
  ['Staghorn fern', 'Platycerium bifurcatum', 'Australia', 'Part shade', 'Weekly'],
  ['Thyme', 'Thymus vulgaris', 'Mediterranean', 'Full sun', 'When dry'],
  ['Weeping fig', 'Ficus benjamina', 'South Asia', 'Part shade', 'Weekly'],
] as const

const PAGE_SIZE = 5

export function plantRoutes(): Routes {
  const plants: Plant[] = samples.map(([name, species, origin, light, water], index) => {
    return { id: index + 1, name, species, origin, light, water }
  })

  return {
    'GET /plants': ({ query }) => {
      const wanted = text(0, 100)(query.get('q') ?? '', 'q')
        .trim()
        .toLowerCase()
      return plants
        .filter(({ name, species }) => `${name} ${species}`.toLowerCase().includes(wanted))
        .slice(0, PAGE_SIZE)
        .map(({ id, name, species }) => ({ id, name, species }))
    },
    'GET /plants/:id': ({ id }) => findById(plants, id, 'plant'),
    'PATCH /plants/:id': (request) => {
      const plant = findById(plants, request.id, 'plant')
      const name = readJson(request, { name: text(1, 40) }).name.trim()
      const namesake = plants.find((other) => other !== plant && other.name.toLowerCase() === name.toLowerCase())
      if (namesake) throw new ApiError(409, `Another plant is called “${namesake.name}”.`)
      return Object.assign(plant, { name })
    },
  }
}
