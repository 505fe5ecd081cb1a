import { resolve } from 'node:path';
import { dynamic } from 'partita/config';
import { service } from 'partita/dependency-injection';
import { ExpressHost } from 'partita/http-kernel';
import { z } from 'zod';
import { ServerRunCommand } from '../../Command/ServerRunCommand.ts';
import { defineSection } from '../Section.ts';

const MIDDLEWARE_TAG = 'kernel.middleware';

const middleware = z.object({
  factory: z.string().describe('A package whose default export makes the middleware, or "package#export".'),
  arguments: z.array(z.unknown()).default([]),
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
      shutdown_timeout: dynamic(z.number().min(0))
        .default(10)
        .describe('Seconds that running requests get when the server stops.'),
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
    container.register('console.command.server_run', ServerRunCommand);
    container.addCompilerPass(() => {
      const before = container
        .findTagged(MIDDLEWARE_TAG)
        .map(({ id, attributes }) => ({ name: id, path: attributes.path ?? '/', handler: service(id) }));
      container
        .register('http_kernel.host', ExpressHost)
        .setArguments({ $before: before, $publicFiles: files, $shutdownSeconds: server.shutdown_timeout })
        .setPublic();
    }, -50);
  },
});
