import { join } from 'node:path';
import { dynamic } from 'partita/config';
import {
  type ContainerBuilder,
  Extension,
  service,
  serviceClosure,
  taggedIterator,
} from 'partita/dependency-injection';
import { RequestLog } from 'partita/http-kernel';
import { Profiler, ProfileStorage, Recorder, TraceableEventDispatcher } from 'partita/profiler';
import { z } from 'zod';
import { ProfilerPages } from '../Pages/ProfilerPages.ts';
import { ProfilingKernel } from '../ProfilingKernel.ts';
import { registerCollectors } from './registerCollectors.ts';

const flag = dynamic(z.boolean());

const schema = z.object({
  toolbar: flag.optional().describe('Whether HTML pages get the toolbar. By default everywhere but in test.'),
  intercept_redirects: flag.default(false).describe('Shows a page with the toolbar and a link in place of a redirect.'),
  only_exceptions: flag.default(false).describe('Keeps only the requests that threw.'),
  only_main_requests: flag.default(false).describe('Gives sub-requests no profiles of their own.'),
  secret_keys: z.array(z.string()).default([]).describe('Further fields, headers, properties and columns to mask.'),
  storage: z.object({
    path: z.string().optional().describe('The folder of the profiles. By default var/profiler/<environment>.'),
    max_profiles: dynamic(z.int().min(1)).default(200),
    max_megabytes: dynamic(z.number().min(0.25)).default(50).describe('For all profiles. One has at most 4.'),
  }),
  allow_in_production: z.boolean().default(false).describe('Lets it run in prod, or without debug. It has no login.'),
});

export class WebProfilerExtension extends Extension<z.output<typeof schema>> {
  override schema = schema;

  override load(config: z.output<typeof schema>, container: ContainerBuilder): void {
    const environment = container.getParameter<string>('kernel.environment');
    const { path, max_profiles: maxProfiles, max_megabytes: maxMegabytes } = config.storage;
    const { redact } = (container.processedConfigs.get('framework') as { logger: { redact: string[] } }).logger;
    container.setParameter('web_profiler.allow_in_production', config.allow_in_production);

    const directory = path ?? join(container.getParameter('kernel.var_dir'), 'profiler', environment);
    container.register('profiler.storage', ProfileStorage).setArguments([directory, maxProfiles, maxMegabytes]);
    container
      .register('profiler.recorder', Recorder)
      .setArguments([
        service('request_stack'),
        service('kernel'),
        { secretKeys: [...config.secret_keys, ...redact], onlyMainRequests: config.only_main_requests },
      ]);
    container
      .register('profiler', Profiler)
      .setArguments([service('profiler.storage'), taggedIterator('data_collector')])
      .setPublic();
    container.setAlias(Profiler, 'profiler', { public: true });
    container.setAlias(Recorder, 'profiler.recorder');
    container.registerForAutoconfiguration('partita/profiler#DataCollectorInterface').addTag('data_collector');
    if (!container.has('request_log')) {
      container.register('request_log', RequestLog).setArgument('$redact', redact);
    }

    container.register('profiler.pages', ProfilerPages);
    const kernel = container.register('profiler.http_kernel', ProfilingKernel).setArguments({
      $inner: service('.inner'),
      $pages: serviceClosure('profiler.pages'),
      $options: {
        toolbar: config.toolbar ?? environment !== 'test',
        interceptRedirects: config.intercept_redirects,
        onlyExceptions: config.only_exceptions,
      },
    });
    // Outermost, so that a gateway stores neither a token nor a toolbar.
    kernel.decorates = { id: 'http_kernel', priority: -1024 };
    kernel.autowirable = false;
    kernel.addTag('kernel.event_listener', { event: 'kernel.exception', method: 'profileFailure', priority: 4096 });

    // Once every bundle has its services, and before listeners and Twig extensions are gathered.
    container.addCompilerPass(() => {
      const dispatcher = container.getDefinition('event_dispatcher');
      if (
        container.classOf(dispatcher)?.key ===
        container.reflector.reflect('partita/event-dispatcher#EventDispatcher').key
      ) {
        dispatcher.class = TraceableEventDispatcher;
      }
      registerCollectors(container, config.only_exceptions);
    }, -50);
  }
}
