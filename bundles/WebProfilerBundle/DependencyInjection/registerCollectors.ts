import {
  type ContainerBuilder,
  type Definition,
  service,
  serviceClosure,
  serviceLocator,
} from 'partita/dependency-injection';
import { CacheCollector } from '../Collector/CacheCollector.ts';
import { DumpCollector } from '../Collector/DumpCollector.ts';
import { EventCollector } from '../Collector/EventCollector.ts';
import { ExceptionCollector } from '../Collector/ExceptionCollector.ts';
import { FormCollector } from '../Collector/FormCollector.ts';
import { LogCollector } from '../Collector/LogCollector.ts';
import { MailCollector } from '../Collector/MailCollector.ts';
import { QueryCollector } from '../Collector/QueryCollector.ts';
import { RequestCollector } from '../Collector/RequestCollector.ts';
import { RoutingCollector } from '../Collector/RoutingCollector.ts';
import { SecurityCollector } from '../Collector/SecurityCollector.ts';
import { TemplateCollector } from '../Collector/TemplateCollector.ts';
import { TimeCollector } from '../Collector/TimeCollector.ts';
import { TranslationCollector } from '../Collector/TranslationCollector.ts';
import { DoctrineWatcher } from '../Doctrine/DoctrineWatcher.ts';
import { TwigWatcher } from '../TwigWatcher.ts';

function watchDoctrine(container: ContainerBuilder): void {
  container.register('profiler.doctrine_watcher', DoctrineWatcher);
  for (const { id, definition, attributes } of container.findTagged('doctrine.connection')) {
    container
      .register(`profiler.sql_logger.${id}`)
      .setFactory([service('profiler.doctrine_watcher'), 'createLogger'])
      .setArguments([attributes.connection]);
    definition.addMethodCall('addLogger', [service(`profiler.sql_logger.${id}`)]);
  }
  for (const [id, definition] of container.definitions) {
    if (/^doctrine\.orm\.\w+_entity_manager$/.test(id)) {
      definition.configurator ??= [service('profiler.doctrine_watcher'), 'watchCache'];
    }
  }
}

/** Registers the collectors of the parts that the application has, in the order of the menu and before its own. */
export function registerCollectors(container: ContainerBuilder, onlyExceptions: unknown): void {
  let priority = 1000;
  const add = (name: string, type: new (...values: never[]) => object): Definition => {
    const definition = container.register(`profiler.collector.${name}`, type);
    definition.autoconfigure = false;
    return definition.addTag('data_collector', { priority: (priority -= 10) });
  };
  const listen = (definition: Definition, methods: Record<string, string>): void =>
    Object.entries(methods).forEach(([event, method]) =>
      definition.addTag('kernel.event_listener', { event, method, priority: -2048 }),
    );
  const doctrine = container.has('doctrine');

  add('request', RequestCollector);
  add('routing', RoutingCollector);
  add('time', TimeCollector);
  add('exception', ExceptionCollector);
  add('logs', LogCollector).setArgument('$log', service('request_log'));
  add('events', EventCollector);
  if (container.has('twig')) {
    add('templates', TemplateCollector);
    container.register('profiler.twig_watcher', TwigWatcher).setArgument('$loader', service('twig.loader'));
  }
  if (doctrine) {
    add('queries', QueryCollector).setArgument('$doctrine', serviceClosure('doctrine'));
    watchDoctrine(container);
  }
  add('cache', CacheCollector).setArgument(
    '$pools',
    container.findTagged('cache.pool').map(({ id }) => id),
  );
  add('forms', FormCollector);
  add('translations', TranslationCollector);
  if (container.has('security.firewall_map')) {
    const security = add('security', SecurityCollector).setArgument('$firewalls', service('security.firewall_map'));
    listen(security, { 'security.login_success': 'noteLogin', 'security.login_failure': 'noteFailure' });
  }
  listen(add('mail', MailCollector), {
    'mailer.sending': 'noteSending',
    'mailer.sent': 'noteDelivery',
    'mailer.failed': 'noteDelivery',
  });
  add('dumps', DumpCollector).setArgument('$onlyExceptions', onlyExceptions);

  container
    .getDefinition('profiler.pages')
    .setArgument('$services', serviceLocator(doctrine ? { doctrine: service('doctrine') } : {}));
}
