import { classValue } from 'partita/dependency-injection';
import { z } from 'zod';
import { configError } from '../configPlaces.ts';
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
    const { reflector } = container;
    for (const { name: manager, config, options } of managers) {
      for (const [name, settings] of Object.entries(config.filters)) {
        const info = reflector.find(settings.class);
        if (info === undefined || !reflector.isSubtype(info, 'partita/orm#SqlFilter')) {
          const problem = `${settings.class} ${info ? 'does not extend SqlFilter' : 'is not found'}. Name a class that extends SqlFilter.`;
          throw configError(container, ['orm', 'entity_managers', manager, 'filters', name], problem);
        }
        Object.assign((options.filters ??= {}) as object, { [name]: { ...settings, class: classValue(info.name) } });
      }
    }
  },
});
