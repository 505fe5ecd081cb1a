import { join } from 'node:path';
import { dynamic } from 'partita/config';
import {
  type ContainerBuilder,
  ContainerError,
  type Reference,
  service,
  taggedIterator,
} from 'partita/dependency-injection';
import { Logger } from 'partita/logger';
import { isNamedType } from 'partita/reflection';
import { z } from 'zod';
import { FailedCommandListener } from '../../EventListener/FailedCommandListener.ts';
import { defineSection } from '../Section.ts';

const LOGGER_INTERFACE = 'partita/logger#LoggerInterface';
const level = dynamic(z.enum(['debug', 'info', 'warn', 'error', 'silent']));

function channelOf(container: ContainerBuilder, name: string): Reference {
  if (!container.has(`logger.${name}`)) {
    const definition = container
      .register(`logger.${name}`, Logger)
      .setFactory([service('logger.root'), 'channel'])
      .setArguments([name]);
    definition.autowirable = false;
  }
  return service(`logger.${name}`);
}

export default defineSection({
  keys: {
    logger: z.object({
      level: level.optional().describe('The lowest level that is written: debug in debug mode, otherwise info.'),
      path: z.string().optional().describe('A file, "stdout" or "stderr". By default var/logs/<environment>.log.'),
      terminal: level
        .optional()
        .describe('The lowest level that is also shown on standard error: info in dev, otherwise silent.'),
      channels: z
        .array(z.string().regex(/^[a-z]\w*$/))
        .default([])
        .describe('"audit" is the service logger.audit, and the argument auditLogger.'),
      redact: z.array(z.string()).default([]).describe('Further context keys whose values are hidden.'),
    }),
  },
  load({ logger: config }, container) {
    const environment = container.getParameter<string>('kernel.environment');
    const options = {
      level: config.level ?? (container.getParameter('kernel.debug') ? 'debug' : 'info'),
      path: config.path ?? join(container.getParameter('kernel.logs_dir'), `${environment}.log`),
      terminal: config.terminal ?? (environment === 'dev' ? 'info' : 'silent'),
      // The console has printed a command's error already.
      hiddenFromTerminal: ['console'],
      redact: config.redact,
    };
    container.register('logger.root', Logger).setArguments([options, taggedIterator('logger.processor')]);
    container.setAlias('logger', 'logger.root', { public: true });
    container.setAlias(LOGGER_INTERFACE, 'logger');
    container.registerForAutoconfiguration('partita/logger#LogProcessorInterface').addTag('logger.processor');
    container.register('failed_command_listener', FailedCommandListener).addTag('logger', { channel: 'console' });

    for (const name of config.channels) {
      const argument = name.replace(/_(\w)/g, (_match, letter: string) => letter.toUpperCase());
      container.setAlias(`${LOGGER_INTERFACE} $${argument}Logger`, channelOf(container, name).id);
    }
    container.addCompilerPass(() => {
      for (const { id, definition, attributes } of container.findTagged('logger')) {
        if (typeof attributes.channel !== 'string') {
          const message = `The tag "logger" on "${id}" needs a channel: { name: logger, channel: audit }.`;
          throw new ContainerError('invalid_definition', message, { location: definition.location });
        }
        channelOf(container, attributes.channel);
      }
    }, -900);
    // An application that replaces `logger` gets every record there, whatever its channel.
    container.addAutowireResolver(({ type }, { definition }) => {
      const channel = definition.getTag('logger')[0]?.channel;
      const isLogger = isNamedType(type) && type.name === container.idOf(LOGGER_INTERFACE);
      const isOurs = container.resolveAlias('logger') === 'logger.root';
      return isLogger && isOurs && typeof channel === 'string' ? service(`logger.${channel}`) : undefined;
    });
  },
});
