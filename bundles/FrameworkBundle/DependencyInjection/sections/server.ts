import { resolve } from 'node:path';
import { dynamic } from 'partita/config';
import { service } from 'partita/dependency-injection';
import { ExpressHost, RequestRunner } from 'partita/http-kernel';
import { z } from 'zod';
import { ServerRunCommand } from '../../Command/ServerRunCommand.ts';
import { AbortListener } from '../../EventListener/AbortListener.ts';
import { RequestIdProcessor } from '../../Server/RequestIdProcessor.ts';
import { defineSection } from '../Section.ts';

const MIDDLEWARE_TAG = 'kernel.middleware';

/** No timer of Node's waits longer than about 24 days. */
const seconds = dynamic(z.number().min(0).max(1_000_000));

const middleware = z.object({
  factory: z.string().describe('A package whose default export makes the middleware, or "package#export".'),
  arguments: z.array(z.unknown()).default([]).describe('What the factory is called with.'),
  path: z.string().startsWith('/').optional().describe('Runs it only below this path.'),
  priority: z.number().optional().describe('Higher runs earlier.'),
});

export default defineSection({
  keys: {
    middleware: z
      .array(z.union([z.string(), middleware]))
      .default([])
      .describe('Express middleware that stands before the kernel.'),
    server: z.object({
      public_dir: z.string().nullable().default('web/public').describe('The one folder that is served; null for none.'),
      public_max_age: dynamic(z.int().min(0))
        .default(0)
        .describe('Seconds for which a client may keep its files without asking.'),
      request_id_header: z
        .string()
        .regex(/^[\w-]+$/, 'expected the name of a header, such as X-Request-Id')
        .nullable()
        .default('X-Request-Id')
        .describe("Sends each request's id, and takes it from a trusted proxy; null for neither."),
      request_timeout: seconds.default(60).describe('Seconds in which a response must begin; 0 for no limit.'),
      receive_timeout: seconds.default(300).describe('Seconds in which a whole request must arrive; 0 for no limit.'),
      keep_alive_timeout: seconds.default(75).describe('Seconds that an unused connection stays open; 0 for no limit.'),
      shutdown_delay: seconds.default(0).describe('Seconds that a stopping server still accepts, but is not ready.'),
      shutdown_timeout: seconds.default(10).describe('Seconds that running requests get when the server stops.'),
      unhandled_rejections: z
        .enum(['log', 'stop'])
        .default('log')
        .describe('Whether the server goes on after logging a rejection that nothing handled.'),
    }),
  },
  load({ middleware: entries, server }, container) {
    entries.forEach((entry, position) => {
      const {
        factory,
        arguments: values,
        ...tag
      } = typeof entry === 'string' ? { factory: entry, arguments: [] } : entry;
      container
        .register(`middleware.${position}.${factory.replace(/\W+/g, '_')}`)
        .setFactory(/[\\#]/.test(factory) ? factory : `${factory}#default`)
        .setArguments(values)
        .addTag(MIDDLEWARE_TAG, tag);
    });
    container.registerForAutoconfiguration('partita/http-kernel#MiddlewareInterface').addTag(MIDDLEWARE_TAG);

    const publicDir = server.public_dir === null ? null : resolve(container.projectDir, server.public_dir);
    const files = publicDir && {
      directory: publicDir,
      maxAge: server.public_max_age,
      watch: container.getParameter('kernel.debug'),
    };
    container.setParameter('kernel.public_dir', publicDir);
    container.setParameter('server.unhandled_rejections', server.unhandled_rejections);
    container.register('console.command.server_run', ServerRunCommand);
    container.register('logger.request_id_processor', RequestIdProcessor);
    container.register('abort_listener', AbortListener).addTag('logger', { channel: 'request' });
    container
      .register('http_kernel.runner', RequestRunner)
      .setArgument('$settings', { idHeader: server.request_id_header, timeout: server.request_timeout })
      .setPublic()
      .addTag('logger', { channel: 'request' });

    const timeouts = {
      keepAlive: server.keep_alive_timeout,
      receive: server.receive_timeout,
      shutdownDelay: server.shutdown_delay,
      shutdown: server.shutdown_timeout,
    };
    container.addCompilerPass(() => {
      const before = container
        .findTagged(MIDDLEWARE_TAG)
        .map(({ id, attributes }) => ({ name: id, path: attributes.path ?? '/', handler: service(id) }));
      container
        .register('http_kernel.host', ExpressHost)
        .setArguments({ $before: before, $publicFiles: files, $timeouts: timeouts })
        .setPublic();
    }, -50);
  },
});
