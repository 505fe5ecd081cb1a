import { dynamic } from 'partita/config';
import { type ContainerBuilder, Extension } from 'partita/dependency-injection';
import { z } from 'zod';

const count = dynamic(z.int().min(1).max(100));

const schema = z.object({
  posts_per_page: count.default(10),
  posts_in_feed: count.default(20),
  posts_in_sidebar: count.default(5),
  tags_in_sidebar: count.default(30),
  cache_lifetime: dynamic(z.int().min(0))
    .default(60)
    .describe('Seconds for which a shared cache may keep the sidebar and the feed.'),
  covers: z.object({
    directory: z.string().optional().describe('By default var/uploads/<environment>/covers.'),
    max_size: z
      .string()
      .regex(/^\d+(k|M|Ki|Mi)$/, 'expected a size such as 500k or 4M')
      .default('4M')
      .describe('Of one uploaded cover, such as 500k or 4M.'),
  }),
  roles: z.object({
    commenter: z.string().default('IS_AUTHENTICATED').describe('Who may comment.'),
    author: z.string().default('ROLE_BLOG_AUTHOR').describe('Who may write posts, and change their own.'),
    editor: z.string().default('ROLE_BLOG_EDITOR').describe('Who may change all posts, comments and categories.'),
  }),
});

type Config = z.output<typeof schema>;

export class BlogExtension extends Extension<Config> {
  override schema = schema;

  override prepend(container: ContainerBuilder): void {
    container.prependExtensionConfig('framework', {
      rate_limiter: { limiters: { blog_comment: { limit: 10, interval: '1 minute' } } },
    });
  }

  override load({ covers, ...settings }: Config, container: ContainerBuilder): void {
    const uploads = `${container.getParameter('kernel.var_dir')}/uploads/${container.getParameter('kernel.environment')}`;
    container.setParameter('blog.covers.directory', covers.directory ?? `${uploads}/covers`);
    container.setParameter('blog.covers.max_size', covers.max_size);
    for (const [name, value] of Object.entries(settings)) {
      container.setParameter(`blog.${name}`, value);
    }
  }
}
