import { type ContainerBuilder, Extension } from 'partita/dependency-injection';
import { z } from 'zod';

const schema = z.object({
  template: z.string().min(1).default('@Menu/menu.html.twig').describe('What menu() draws with.'),
  translation_domain: z
    .union([z.string().min(1), z.literal(false)])
    .default('messages')
    .describe('Where labels are translated. False shows them as they are stored.'),
});

type Config = z.output<typeof schema>;

export class MenuExtension extends Extension<Config> {
  override schema = schema;

  override load(config: Config, container: ContainerBuilder): void {
    container.setParameter('menu.template', config.template);
    container.setParameter('menu.translation_domain', config.translation_domain);
  }
}
