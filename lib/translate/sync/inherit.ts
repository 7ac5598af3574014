import {type BlockPage, type Entry, textKeyOf, unitsOf} from '../../overlay/index.js'
import {groupBy} from '../../values/group.js'

/** The inherited entries that are for a unit of this page which has none of its `own` yet, one for each such unit. */
export function inheritable(page: BlockPage, own: readonly Entry[], inherited: readonly Entry[]): Entry[] {
  if (inherited.length === 0) return []
  const byText = groupBy(inherited, textKeyOf)
  for (const entry of own) byText.delete(textKeyOf(entry))
  return [...groupBy(unitsOf(page).all, textKeyOf)].flatMap(([key, units]) => {
    const all = byText.get(key) ?? []
    const entries = all.filter(({obsolete}) => obsolete === all.at(-1)?.obsolete)
    // Repeats may have different translations. Each goes by its place, or else by its order.
    return units.flatMap(({context, place}, index) => {
      const entry =
        entries.findLast((other) => other.context === (context ?? place)) ??
        entries.at(entries.length === units.length ? index : -1)
      return entry ? {...entry, context} : []
    })
  })
}
