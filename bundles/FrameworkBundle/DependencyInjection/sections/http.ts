import { join } from 'node:path';
import { dynamic, envPlaceholder } from 'partita/config';
import { param, service, taggedLocator } from 'partita/dependency-injection';
import { RequestOptions, RequestStack } from 'partita/http-foundation';
import { ErrorListener, ErrorRenderer, HttpKernel, RouterListener } from 'partita/http-kernel';
import { z } from 'zod';
import { defineSection } from '../Section.ts';

const UNITS = ['k', 'm', 'g'];
const SIZE = /^(\d+)\s*([kmg])(?:i?b)?$/i;

const list = z.union([z.string(), z.array(z.string())]);
const count = dynamic(z.int().min(0));
const size = z.union([
  count,
  z
    .string()
    .regex(SIZE, 'expected bytes, or a size such as 512K or 25M')
    .transform((text) => {
      const [, amount, unit] = SIZE.exec(text)!;
      return Number(amount) * 1024 ** (UNITS.indexOf(unit!.toLowerCase()) + 1);
    }),
]);

export default defineSection({
  keys: {
    secret: z.string().optional().describe('The key for signatures. By default %env(APP_SECRET)%.'),
    default_locale: z.string().default('en').describe('The locale when nothing else chooses one.'),
    trusted_proxies: list.optional().describe('Addresses, CIDR ranges, private_ranges or REMOTE_ADDR.'),
    trusted_headers: list.optional().describe('By default x-forwarded-for, x-forwarded-proto and x-forwarded-port.'),
    trusted_hosts: list.optional().describe('Regular expressions. A request for any other host is a 400.'),
    http_method_override: dynamic(z.boolean())
      .default(false)
      .describe('Whether the field _method of a POST sets the method.'),
    limits: z.object({
      body: size.optional().describe('Bytes of a body without its files: 2M.'),
      upload: size.optional().describe('Bytes of all the files of one request: 25M.'),
      fields: count.optional().describe('Fields of a query or a form: 10000.'),
      depth: count.optional().describe('Levels of nesting in field names and JSON: 32.'),
    }),
    upload_dir: z.string().optional().describe('Where uploads wait. By default var/uploads.'),
  },
  load(config, container) {
    container.setParameter('kernel.secret', config.secret ?? envPlaceholder('APP_SECRET'));
    container.setParameter('kernel.default_locale', config.default_locale);
    container
      .register('request_options', RequestOptions)
      .setPublic()
      .addArgument({
        trustedProxies: config.trusted_proxies,
        trustedHeaders: config.trusted_headers,
        trustedHosts: config.trusted_hosts,
        methodOverride: config.http_method_override,
        limits: config.limits,
        uploadDir: config.upload_dir ?? join(container.getParameter('kernel.var_dir'), 'uploads'),
        defaultLocale: config.default_locale,
      });
    container.register('request_stack', RequestStack).setPublic();
    container.register('http_kernel.core', HttpKernel);
    container.setAlias('http_kernel', 'http_kernel.core', { public: true });
    container.setAlias(HttpKernel, 'http_kernel.core');
    container.setAlias('partita/http-kernel#HttpKernelInterface', 'http_kernel');
    container.register('router_listener', RouterListener).addArgument(service('router'));

    container.register('error_listener', ErrorListener).addTag('logger', { channel: 'request' });
    container
      .register('error_renderer', ErrorRenderer)
      .setArguments([param('kernel.debug'), taggedLocator('kernel.error_page_renderer')])
      .addTag('logger', { channel: 'request' });
    container
      .registerForAutoconfiguration('partita/http-kernel#ErrorPageRendererInterface')
      .addTag('kernel.error_page_renderer');

    const requestKey = container.reflector.reflect('partita/http-foundation#Request').key;
    const advice = 'A service outlives any one request. Inject RequestStack, and read its "current" when you need it.';
    container.explainMissingService('request', advice);
    container.addAutowireResolver(({ type }) => {
      if ((type.kind === 'class' && type.key === requestKey) || (type.kind === 'global' && type.name === 'Request')) {
        throw new Error(advice);
      }
    });
  },
});
