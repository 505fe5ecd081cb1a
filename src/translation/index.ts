export { CatalogueFiles } from './catalogue/CatalogueFiles.ts';
export type { MessageExtractorInterface, UsedMessage } from './tools/MessageExtractorInterface.ts';
export {
  t,
  type TranslatableInterface,
  TranslatableMessage,
  type TranslationParameters,
} from './TranslatableMessage.ts';
export { TranslationError } from './TranslationError.ts';
export { Translator } from './Translator.ts';

/** @internal */
export { formatDatePattern } from './format/formatDatePattern.ts';
/** @internal */
export { ordinalSuffixes } from './format/ordinalSuffixes.ts';
/** @internal */
export { CatalogueFolder } from './tools/CatalogueFolder.ts';
/** @internal */
export { lintXliff } from './tools/lintXliff.ts';
/** @internal */
export { isTranslatable } from './TranslatableMessage.ts';
