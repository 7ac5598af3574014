import type {Problem} from '../../lib/messages/problem.js'
import type {PageSyntax} from '../../lib/overlay/index.js'
import {type FileStatus, statusOf} from '../../lib/translate/status/page-status.js'
import {loadLayer, problemOf, readText, syntaxFor} from './files.js'
import type {Entry} from './pages.js'

/** One page with its overlays in each language. Tasks and results are plain data, so a thread can take them. */
export type Task = (Entry & {language: string})[]

export interface Settings extends PageSyntax {
  trusted?: boolean | undefined
  /** The lists that the output needs. The others are dropped, as they would hold most of the site in memory. */
  lists: ('edits' | 'untouchedBlocks' | 'todoBlocks' | 'omittedBlocks')[]
}

export interface Outcome {
  page: string
  status?: FileStatus
  problems: Problem[]
}

/** The languages of a page follow one another, so that they share its parse. */
export function statusOfTask(task: Task, settings: Settings): Outcome[] {
  let text: string | undefined
  return task.map(({page, overlays, isGone, language}) => {
    try {
      text ??= isGone ? '' : readText(page).text
      const layers = overlays.map((overlay) => loadLayer(overlay, settings))
      const {warnings, conflicts, edits, untouchedBlocks, todoBlocks, omittedBlocks, ...counts} = statusOf(
        text,
        layers,
        syntaxFor(page, settings)
      )
      const lists = {edits, untouchedBlocks, todoBlocks, omittedBlocks}
      const status: FileStatus = {
        file: page,
        language,
        overlays,
        ...counts,
        conflicts: isGone
          ? conflicts.map((conflict) => ({...conflict, message: `Cannot find the page \`${page}\``}))
          : conflicts,
        edits: [],
        untouchedBlocks: [],
        todoBlocks: [],
        omittedBlocks: [],
        ...Object.fromEntries(settings.lists.map((name) => [name, lists[name]]))
      }
      // A slice of a string keeps the whole file alive, and a clone does not.
      return structuredClone({page, status, problems: warnings})
    } catch (thrown) {
      return {page, problems: [problemOf(thrown)]}
    }
  })
}
