import type { ContainerBuilder } from 'partita/dependency-injection';
import { IncludeFunctions } from '../../Extension/IncludeFunctions.ts';

export default (container: ContainerBuilder): void => {
  container.register('twig.functions.include', IncludeFunctions);
};
