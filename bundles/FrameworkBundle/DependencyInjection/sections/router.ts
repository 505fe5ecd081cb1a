import { dynamic, hasEnvPlaceholder } from 'partita/config';
import { param, service } from 'partita/dependency-injection';
import { Router } from 'partita/routing';
import { z } from 'zod';
import { RouteTypesWarmer } from '../../CacheWarmer/RouteTypesWarmer.ts';
import { DebugRouterCommand } from '../../Command/DebugRouterCommand.ts';
import { RouterMatchCommand } from '../../Command/RouterMatchCommand.ts';
import { RoutingPass } from '../Compiler/RoutingPass.ts';
import { defineSection } from '../Section.ts';

const port = dynamic(z.number().int().min(1).max(65_535)).optional();

export default defineSection({
  keys: {
    router: z
      .object({
        resource: z
          .string()
          .min(1)
          .refine((path) => !hasEnvPlaceholder(path), 'routes are compiled ahead of time, so this cannot be %env()%')
          .optional()
          .describe('The file, folder or glob with the routes. By default config/routing.yml, if it exists.'),
        default_uri: z
          .string()
          .refine(
            (uri) => hasEnvPlaceholder(uri) || (/^https?:\/\/[^?#@]+$/i.test(uri) && URL.canParse(uri)),
            'expected a URL such as https://example.com or https://example.com/shop',
          )
          .nullish()
          .describe('The URL of the application, for URLs that are generated outside a request.'),
        http_port: port.describe('The port of http URLs that are generated during an https request.'),
        https_port: port.describe('The port of https URLs that are generated during an http request.'),
        strict_names: z.boolean().default(false).describe('Makes a route name that does not exist a type error.'),
      })
      .prefault({}),
  },
  load({ router }, container) {
    container.register('router.default', Router).setArgument(1, {
      requestStack: service('request_stack'),
      defaultUri: router.default_uri,
      defaultLocale: param('kernel.default_locale'),
      httpPort: router.http_port,
      httpsPort: router.https_port,
      strictEncoding: true,
    });
    container.setParameter('router.resource', router.resource ?? null);
    container.setParameter('router.default_uri', router.default_uri ?? null);
    container.setAlias('router', 'router.default', { public: true });
    container.setAlias(Router, 'router', { public: true });
    container.addCompilerPass(new RoutingPass(router.resource), 100);
    container
      .register('router.types_warmer', RouteTypesWarmer)
      .setArguments([service('router'), param('%kernel.var_dir%/types/routes.d.ts'), router.strict_names])
      .addTag('kernel.cache_warmer', { required: true });
    container.register('console.command.debug_router', DebugRouterCommand);
    container
      .register('console.command.router_match', RouterMatchCommand)
      .setArgument('$defaultUri', router.default_uri ?? null);
  },
});
