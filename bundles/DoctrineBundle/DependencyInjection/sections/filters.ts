import { classValue } from 'partita/dependency-injection';
import { z } from 'zod';
import { subclassAt } from '../configPlaces.ts';
import { defineSection } from '../Section.ts';

const filter = z.object({
  class: z.string(),
  enabled: z.boolean().default(false).describe('Whether every request starts with it on.'),
  parameters: z.record(z.string(), z.unknown()).default({}),
});

export default defineSection({
  keys: {
    manager: {
      filters: z
        .record(
          z.string(),
          z.preprocess((value) => (typeof value === 'string' ? { class: value } : value), filter),
        )
        .default({})
        .describe('SQL filters by name: a class, or a map.'),
    },
  },
  load({ managers }, container) {
    for (const { name: manager, config, options } of managers) {
      for (const [name, settings] of Object.entries(config.filters)) {
        const className = subclassAt(
          container,
          ['orm', 'entity_managers', manager, 'filters', name],
          settings.class,
          'SqlFilter',
        );
        Object.assign((options.filters ??= {}) as object, { [name]: { ...settings, class: classValue(className) } });
      }
    }
  },
});
