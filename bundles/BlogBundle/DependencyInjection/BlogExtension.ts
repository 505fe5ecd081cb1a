import { dynamic } from 'partita/config';
import { type ContainerBuilder, Extension } from 'partita/dependency-injection';
import { z } from 'zod';

const schema = z.object({
  posts_per_page: dynamic(z.int().min(1).max(100)).default(10),
});

type Config = z.output<typeof schema>;

export class BlogExtension extends Extension<Config> {
  override schema = schema;

  override load(config: Config, container: ContainerBuilder): void {
    container.setParameter('blog.posts_per_page', config.posts_per_page);
  }
}
