import type {ILoader} from 'nunjucks'
import {dirname, resolve} from 'pathe'
import {loadNunjucks} from '#nunjucks'
import {quote} from '../../../messages/wording.js'
import {runNow} from '../../../values/task.js'
import type {Files} from '../load-values.js'

type Done = (error: unknown, output?: string) => void
type Render = (environment: unknown, context: unknown, frame: unknown, runtime: unknown, done: Done) => void

interface Compiled {
  rootRenderFunc: Render
  blocks: Record<string, Render>
}

/** Left to overflow the stack, Nunjucks takes many seconds to unwind it. */
const deepestTemplate = 50

/** Renders with escaping on. The files that `template` extends, includes or imports come from `files`. */
export function renderTemplate(template: string, data: object, {loader, scope, folders}: Files): string {
  const {Environment, Template} = loadNunjucks()
  let depth = 0
  let tooDeep: Error | undefined

  function limited(render: Render, name: string): Render {
    return (environment, context, frame, runtime, done) => {
      if (depth >= deepestTemplate) {
        tooDeep ??= new Error(
          `Unexpected template ${quote(name)} inside ${deepestTemplate} others, expected no deeper nesting: does it include itself?`
        )
      }
      if (tooDeep) return done(tooDeep)
      const outer = depth++
      render(environment, context, frame, runtime, (error, output) => {
        depth = outer
        done(error, output)
      })
    }
  }

  const templates = {
    isRelative: (name: string) => /^\.\.?\//.test(name),
    resolve: (from: string, name: string) => resolve(dirname(from), name),
    getSource(name: string) {
      const file = runNow(loader.find(resolve(...folders, name), scope), '`load`')
      if (!file) return null
      // Compiled here, as Nunjucks would throw a syntax error in a later tick, where nobody can catch it.
      const {rootRenderFunc, blocks} = new Template(
        file.text,
        environment,
        file.path,
        true
      ) as unknown as Compiled
      const precompiled = {
        ...Object.fromEntries(Object.entries(blocks).map(([block, render]) => [`b_${block}`, render])),
        root: limited(rootRenderFunc, name)
      }
      return {src: {type: 'code', obj: precompiled}, path: file.path, noCache: false}
    }
  }
  const environment: InstanceType<typeof Environment> = new Environment(templates as unknown as ILoader, {
    autoescape: true
  })
  try {
    return environment.renderString(template, data)
  } catch (thrown) {
    throw tooDeep ?? thrown
  }
}
