import { dynamic } from 'partita/config';
import { type ContainerBuilder, ContainerError, service, serviceLocator } from 'partita/dependency-injection';
import { HealthProbes } from 'partita/http-kernel';
import { didYouMean } from 'partita/support';
import { z } from 'zod';
import { CacheCheck } from '../../Server/checks/CacheCheck.ts';
import { SessionCheck } from '../../Server/checks/SessionCheck.ts';
import { defineSection } from '../Section.ts';

const TAG = 'kernel.health_check';

const path = z
  .string()
  .regex(/^(\/[\w.~-]+)+$/, 'expected a path such as /_health')
  .nullable();

/** The id of each check by its name. */
function findChecks(container: ContainerBuilder): Map<string, string> {
  const checks = new Map<string, string>();
  for (const [id, tags] of Map.groupBy(container.findTagged(TAG), (tagged) => tagged.id)) {
    const name = String(tags.find(({ attributes }) => attributes.alias)?.attributes.alias ?? id.split('\\').at(-1));
    if (checks.has(name)) {
      const message = `The health checks "${checks.get(name)}" and "${id}" are both named "${name}". Give one the tag { name: ${TAG}, alias: another }.`;
      throw new ContainerError('invalid_definition', message, { location: tags[0]!.definition.location });
    }
    checks.set(name, id);
  }
  return checks;
}

export default defineSection({
  keys: {
    health: z.object({
      liveness_path: path.default('/_health').describe('Answers 200 while the process runs; null for none.'),
      readiness_path: path.default('/_ready').describe('Answers 200 when the checks pass; null for none.'),
      timeout: dynamic(z.number().positive().max(3600)).default(3).describe('Seconds after which a check has failed.'),
      optional: z
        .array(z.string())
        .default(['cache'])
        .describe('The checks whose failure is reported, but leaves the application ready.'),
    }),
  },
  load({ health }, container) {
    if (health.liveness_path === null && health.readiness_path === null) {
      return;
    }
    container.registerForAutoconfiguration('partita/http-kernel#HealthCheckInterface').addTag(TAG);
    container
      .register('health_check.cache', CacheCheck)
      .addArgument(service('cache.app'))
      .addTag(TAG, { alias: 'cache' });
    const probes = container.register('http_kernel.probes', HealthProbes).addTag('logger', { channel: 'health' });
    container.addCompilerPass(() => {
      if (container.has('session.manager')) {
        container
          .register('health_check.session', SessionCheck)
          .addArgument(service('session.store'))
          .addTag(TAG, { alias: 'session' });
      }
      const checks = findChecks(container);
      const unknown = health.optional.find((name) => !checks.has(name));
      if (unknown !== undefined) {
        const hint = didYouMean(unknown, checks.keys()) || ` There are: ${[...checks.keys()].join(', ')}.`;
        throw new ContainerError(
          'invalid_definition',
          `framework.health.optional names no check: "${unknown}".${hint}`,
        );
      }
      const { liveness_path: livenessPath, readiness_path: readinessPath, timeout, optional } = health;
      probes.setArguments([
        { livenessPath, readinessPath, timeout, optional },
        serviceLocator(Object.fromEntries([...checks].map(([name, id]) => [name, service(id)]))),
      ]);
    }, -50);
  },
});
