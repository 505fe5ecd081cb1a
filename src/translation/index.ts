export { CatalogueFiles } from './catalogue/CatalogueFiles.ts';
export {
  t,
  type TranslatableInterface,
  TranslatableMessage,
  type TranslationParameters,
} from './TranslatableMessage.ts';
export { TranslationError, type TranslationErrorCode } from './TranslationError.ts';
export { Translator, type TranslatorOptions } from './Translator.ts';
