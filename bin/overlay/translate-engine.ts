import {existsSync} from 'node:fs'
import path from 'node:path'
import {setTimeout} from 'node:timers/promises'
import {pathToFileURL} from 'node:url'
import {reasonOf} from '../../lib/messages/wording.js'
import {chatEngine} from '../../lib/translate/machine/chat.js'
import {keyFor} from '../../lib/translate/machine/chat-client.js'
import {type Engine, pseudoEngine} from '../../lib/translate/machine/engine.js'
import {UsageError} from '../exit.js'

export interface EngineFlags {
  engine?: string
  url?: string
  model?: string
  pseudo?: boolean
  dryRun?: boolean
}

/** The engine that the flags name. A dry run needs none, and gets none. */
export async function loadEngine({
  engine,
  url,
  model,
  pseudo,
  dryRun
}: EngineFlags): Promise<Engine | undefined> {
  const named = [engine, url, pseudo].filter((flag) => flag !== undefined).length
  if (named > 1 || (named === 0 && !dryRun))
    throw new UsageError('Expected one of `--url <base> --model <name>`, `--engine <module>` and `--pseudo`')
  if ((url === undefined) === Boolean(model)) throw new UsageError('Expected `--url` and `--model` together')
  if (dryRun) return undefined
  if (url !== undefined) return serverEngine(url, model as string)
  return engine === undefined ? pseudoEngine : moduleEngine(engine)
}

/** No message here quotes the address, which may hold a secret. */
function serverEngine(url: string, model: string): Engine {
  const base = URL.canParse(url) ? new URL(url) : undefined
  if (!base || !/^https?:$/.test(base.protocol))
    throw new UsageError('Expected `--url` to be an address that starts with `https://` or `http://`')
  if (base.username || base.password)
    throw new UsageError(
      'Unexpected user name or password in `--url`, expected the key in `REMARK_QUILT_API_KEY`'
    )
  const key = keyFor(base, process.env)
  if (key && !/^[!-~]+$/.test(key))
    throw new UsageError('Unexpected space or special character in the API key that the environment has')
  return chatEngine({base, key, fetch, sleep: setTimeout}, model)
}

async function moduleEngine(file: string): Promise<Engine> {
  if (!existsSync(file)) throw new UsageError(`Cannot find the engine \`${file}\``)
  let loaded: {default?: unknown}
  try {
    loaded = await import(pathToFileURL(path.resolve(file)).href)
  } catch (thrown) {
    throw new UsageError(`Cannot load the engine \`${file}\`: ${reasonOf(thrown)}`)
  }
  if (typeof loaded.default !== 'function')
    throw new UsageError(`Expected the engine \`${file}\` to have a function as its default export`)
  return loaded.default as Engine
}
