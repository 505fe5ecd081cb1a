import { param, service, taggedIterator } from 'partita/dependency-injection';
import { Serializer } from 'partita/serializer';
import { z } from 'zod';
import { SerializeListener } from '../../EventListener/SerializeListener.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {
    serializer: z.object({
      naming: z
        .enum(['snake_case'])
        .optional()
        .describe('How the properties of classes are spelled in JSON. By default as they are.'),
    }),
  },
  load({ serializer }, container) {
    container.registerForAutoconfiguration('partita/serializer#NormalizerInterface').addTag('serializer.normalizer');
    container
      .register('serializer', Serializer)
      .setPublic()
      .addArgument({
        ...serializer,
        normalizers: taggedIterator('serializer.normalizer'),
        types: {
          projectDir: param('kernel.project_dir'),
          roots: param('kernel.class_roots'),
          cache: service('kernel.compiled_cache'),
        },
      });
    container.setAlias(Serializer, 'serializer');
    container.register('serializer.listener', SerializeListener);
  },
});
