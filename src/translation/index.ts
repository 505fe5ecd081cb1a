export { CatalogueFiles } from './catalogue/CatalogueFiles.ts';
export { CatalogueFolder } from './tools/CatalogueFolder.ts';
export { lintXliff } from './tools/lintXliff.ts';
export type { MessageExtractorInterface, UsedMessage } from './tools/MessageExtractorInterface.ts';
export {
  t,
  type TranslatableInterface,
  TranslatableMessage,
  type TranslationParameters,
} from './TranslatableMessage.ts';
export { TranslationError, type TranslationErrorCode } from './TranslationError.ts';
export { Translator, type TranslatorOptions } from './Translator.ts';
