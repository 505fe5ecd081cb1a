import { dynamic } from 'partita/config';
import { ContainerError, type ContainerBuilder, param, service } from 'partita/dependency-injection';
import {
  CacheListener,
  Esi,
  FragmentListener,
  FragmentUrls,
  Gateway,
  HttpCache,
  ResponseStore,
  SurrogateListener,
} from 'partita/http-cache';
import { z } from 'zod';
import { HttpCacheClearCommand } from '../../Command/HttpCacheClearCommand.ts';
import { defineSection } from '../Section.ts';

const seconds = dynamic(z.number().min(0));
const flag = dynamic(z.boolean());

const gateway = z.object({
  enabled: z.boolean().default(false).describe('Puts a shared HTTP cache in front of the kernel.'),
  pool: z.string().default('cache.app').describe('The cache pool that holds the responses.'),
  local_ttl: seconds.default(0).describe('Seconds for which a process reuses a response without asking the pool.'),
  default_ttl: seconds.default(0).describe('Seconds, for responses that state no lifetime.'),
  private_headers: z
    .array(z.string())
    .default(['Authorization', 'Cookie'])
    .describe('A request with one of these shares only responses that are "public".'),
  allow_reload: flag.default(false).describe("Whether a client's no-cache gets a new response."),
  allow_revalidate: flag.default(false).describe("Whether a client's max-age and min-fresh count."),
  max_wait: seconds.default(5).describe("Seconds that a miss waits for another request's response."),
  max_size: dynamic(z.int().min(0)).default(4_194_304).describe('Bytes of the largest body that is stored.'),
  purge_token: z.string().nullable().default(null).describe('What a PURGE shows as its bearer token.'),
  trace: flag.optional().describe('Adds Cache-Status to responses. By default in debug mode.'),
});

function registerGateway(config: z.output<typeof gateway>, container: ContainerBuilder): void {
  container.register('http_cache.store', ResponseStore).setArguments([service(config.pool), config.local_ttl]);
  const definition = container
    .register('http_cache.gateway', Gateway)
    .setArgument('$kernel', service('http_cache.gateway.inner'))
    .setArgument('$options', {
      defaultTtl: config.default_ttl,
      privateHeaders: config.private_headers,
      allowReload: config.allow_reload,
      allowRevalidate: config.allow_revalidate,
      maxWait: config.max_wait,
      maxSize: config.max_size,
      purgeToken: config.purge_token,
      trace: config.trace ?? param('kernel.debug'),
    })
    .addTag('logger', { channel: 'http_cache' });
  definition.decorates = { id: 'http_kernel', innerName: 'http_cache.gateway.inner' };
}

export default defineSection({
  keys: {
    http_cache: gateway,
    esi: z.object({
      enabled: z.boolean().default(false).describe('Leaves render_esi() to a trusted proxy that offers ESI.'),
    }),
    fragments: z.object({
      enabled: z.boolean().default(false).describe('Answers signed fragment URLs, for render_hinclude(controller()).'),
      path: z
        .string()
        .regex(/^(?:\/[\w.-]+)+$/, 'expected a path such as /_fragment')
        .default('/_fragment'),
    }),
  },
  load({ http_cache: config, esi, fragments }, container) {
    if (config.enabled && esi.enabled) {
      throw new ContainerError(
        'invalid_definition',
        'framework.esi leaves fragments to a proxy, and framework.http_cache fills them in itself. Turn one of them off.',
      );
    }
    container.register('http_cache.attribute_listener', CacheListener);
    container
      .register('http_cache.esi', Esi)
      .setArgument('$hasSurrogate', esi.enabled)
      .setArgument('$urls', service('http_cache.fragment_urls', { optional: true }))
      .addTag('logger', { channel: 'http_cache' });
    container
      .register('http_cache', HttpCache)
      .addArgument(service('http_cache.store', { optional: true }))
      .setPublic();
    container.setAlias(HttpCache, 'http_cache', { public: true });
    if (config.enabled) {
      registerGateway(config, container);
      container.register('console.command.http_cache_clear', HttpCacheClearCommand);
    }
    if (esi.enabled) {
      container.register('http_cache.surrogate_listener', SurrogateListener);
    }
    if (config.enabled || esi.enabled || fragments.enabled) {
      container
        .register('http_cache.fragment_urls', FragmentUrls)
        .setArguments([
          param('kernel.secret'),
          fragments.path,
          esi.enabled || fragments.enabled,
          param('kernel.debug'),
        ]);
      container.register('http_cache.fragment_listener', FragmentListener);
    }
  },
});
