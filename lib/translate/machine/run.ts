/**
 * Sends the jobs of one language to an engine, a few batches at a time. Each answer is checked, and its pages are
 * saved before the next batch goes out, so an interrupted run loses only the requests that were open. What is refused
 * is sent once more, in two smaller batches. When the engine fails, the open requests are still awaited and saved.
 */

import {quote, reasonOf} from '../../messages/wording.js'
import type {Catalog} from '../../overlay/index.js'
import {groupBy} from '../../values/group.js'
import {needsEngine, type SharedUnit, shareUnits, toBatches} from './batches.js'
import {type Engine, EngineError, Refusal, type Term} from './engine.js'
import {type Filled, fillCatalog} from './fill.js'
import {termsIn} from './glossary.js'
import type {EntryJob} from './jobs.js'
import {writeAnswer} from './write.js'
import {readAnswer} from './xml.js'

export interface MachineOptions {
  engine: Engine
  from: string
  to: string
  glossary: readonly Term[] | undefined
  /** Whether all new text is fuzzy. */
  review: boolean
  /** The most characters in one batch. */
  batchSize: number
  /** The most batches that are open at once. */
  concurrency: number
  /** Reads the catalog of a page anew, and saves what `change` makes of it. Gives nothing if that fails. */
  update(name: string, change: (catalog: Catalog) => Filled): Filled | undefined
  /** It is called for each unit that is finished. */
  step(name: string): void
}

export interface MachineResult {
  done: EntryJob[]
  /** The jobs whose second answer was refused too, each with the reason. */
  refused: Map<EntryJob, string>
  /** Why the run has ended early. */
  failure?: EngineError
}

export async function runJobs(jobs: readonly EntryJob[], options: MachineOptions): Promise<MachineResult> {
  const result: MachineResult = {done: [], refused: new Map()}
  /** The pages that cannot be saved. Nothing more is sent for them. */
  const lost = new Set<string>()

  const save = (texts: ReadonlyMap<EntryJob, string>, refused: Map<EntryJob, string>): void => {
    for (const [name, own] of groupBy(texts, ([job]) => (lost.has(job.name) ? undefined : job.name))) {
      const filled = options.update(name, (catalog) => fillCatalog(catalog, new Map(own), options.review))
      if (!filled) lost.add(name)
      result.done.push(...(filled?.done ?? []))
      for (const [job, reason] of filled?.refused ?? []) refused.set(job, reason)
    }
  }

  const send = async (batch: SharedUnit[], isLastTry: boolean): Promise<void> => {
    const wanted = batch.filter((shared) => shared.jobs.some(({name}) => !lost.has(name)))
    if (wanted.length === 0 || result.failure) return
    const {texts, refused} = await translateBatch(wanted, options)
    save(texts, refused)
    if (isLastTry) {
      for (const [job, reason] of refused) result.refused.set(job, reason)
      return
    }
    const again = shareUnits([...refused.keys()])
    const half = Math.ceil(again.length / 2)
    await send(again.slice(0, half), true)
    await send(again.slice(half), true)
  }

  save(new Map(jobs.flatMap((job) => (needsEngine(job) ? [] : [[job, job.unit.source]]))), result.refused)
  const batches = toBatches(shareUnits(jobs), options.batchSize)
  const queue = batches.values()
  const work = async (): Promise<void> => {
    for (const batch of queue) {
      try {
        await send(batch, false)
      } catch (thrown) {
        if (!(thrown instanceof EngineError)) throw thrown
        result.failure ??= thrown
      }
      for (const shared of batch) options.step(shared.jobs[0]?.name ?? '')
    }
  }
  await Promise.all(batches.slice(0, options.concurrency).map(work))
  return result
}

/** Gives each job of the batch either a text or the reason why its answer is refused. */
async function translateBatch(
  batch: readonly SharedUnit[],
  options: MachineOptions
): Promise<{texts: Map<EntryJob, string>; refused: Map<EntryJob, string>}> {
  const [texts, refused] = [new Map<EntryJob, string>(), new Map<EntryJob, string>()]
  const answers = await ask(batch, options)
  for (const [index, {jobs}] of batch.entries()) {
    for (const job of jobs) {
      try {
        if (answers instanceof Refusal) throw answers
        texts.set(job, textFor(job, answers[index]))
      } catch (thrown) {
        if (!(thrown instanceof Refusal)) throw thrown
        refused.set(job, thrown.message)
      }
    }
  }
  return {texts, refused}
}

async function ask(
  batch: readonly SharedUnit[],
  {engine, from, to, glossary}: MachineOptions
): Promise<unknown[] | Refusal> {
  // An engine may change what it is given.
  const units = structuredClone(batch.map(({unit}) => unit))
  let answers: unknown
  try {
    answers = await engine(units, {from, to, ...(glossary && {glossary: termsIn(glossary, units)})})
  } catch (thrown) {
    if (thrown instanceof Refusal) return thrown
    throw thrown instanceof EngineError
      ? thrown
      : new EngineError(`The engine has failed: ${reasonOf(thrown)}`)
  }
  if (!Array.isArray(answers)) return new Refusal(`it is ${quote(answers)} and no list of strings`)
  if (answers.length === batch.length) return answers
  return new Refusal(`it has the wrong number of units: ${answers.length} for a batch of ${batch.length}`)
}

function textFor({page, unit, source, request, frame}: EntryJob, answer: unknown): string {
  const text =
    answer === request.text
      ? unit.source
      : writeAnswer(page, unit.kind, source, readAnswer(answer, source.pieces))
  return frame[0] + text + frame[1]
}
