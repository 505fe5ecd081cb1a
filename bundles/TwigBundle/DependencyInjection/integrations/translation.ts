import type { ContainerBuilder } from 'partita/dependency-injection';
import { TranslationExtension } from '../../Translation/TranslationExtension.ts';
import { TwigExtractor } from '../../Translation/TwigExtractor.ts';

export default (container: ContainerBuilder): void => {
  container.register('twig.extension.translation', TranslationExtension);
  container.register('twig.translation_extractor', TwigExtractor);
};
