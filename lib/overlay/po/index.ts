// What the workflow over many pages needs of PO files.
export {type Binding, bindPo, refusalProblem, translationOf} from './bind.js'
export type {Translation} from './compose.js'
export {catalogOfCopy, catalogOfEdits, entryOfEdit, hintsByText, textWith} from './copy/convert.js'
export {hintsFrom, recordOf, type TakenEdits, takeEdits} from './copy/exchange.js'
export {takeOwnEdits} from './copy/followed-changes.js'
export {readCopy} from './copy/read-copy.js'
export {type CopyRecord, readRecord, writeRecord} from './copy/record.js'
export {updateCopy} from './copy/update-copy.js'
export {
  type Catalog,
  createCatalog,
  type Entry,
  emptyEntry,
  fieldOf,
  fields,
  hideMark,
  isFilled,
  isMark,
  keyOf,
  notesOf,
  pairKeyOf,
  syntaxIn,
  withCurrentText,
  withFields,
  withNotes
} from './file/catalog.js'
export {isMachineText, withMachineMark} from './file/machine-mark.js'
export {readCatalog} from './file/read.js'
export {writeCatalog} from './file/write.js'
export {untouchedUnits, withEntries} from './into-json.js'
export {matchEntries} from './match.js'
export {setTranslations} from './set-translations.js'
export {slotsOf} from './units/slots.js'
export {proseTest, textKeyOf, type Unit, unitsOf} from './units/units.js'
export {type Changes, changeNames, retire, type Update, updateCatalog} from './update.js'
