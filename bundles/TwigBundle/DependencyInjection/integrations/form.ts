import { type ContainerBuilder, service, serviceLocator } from 'partita/dependency-injection';
import { z } from 'zod';
import { FormExtension } from '../../Form/FormExtension.ts';

export const keys = {
  form_themes: z
    .array(z.string())
    .default([])
    .describe('Themes for every form, such as bootstrap_5_layout.html.twig. A later one wins.'),
};

export default (container: ContainerBuilder, config: { form_themes: string[] }): void => {
  container
    .register('twig.extension.form', FormExtension)
    .setArguments([
      ['form_div_layout.html.twig', ...config.form_themes],
      service('translator'),
      serviceLocator({ manager: service('csrf.token_manager', { optional: true }) }),
    ]);
};
