import type { Container } from 'partita/dependency-injection';
import { Bundle } from 'partita/http-kernel';
import { ProfilerError } from 'partita/profiler';

/** Records each request, and shows it in a toolbar and under `/_profiler`. Register it in `dev` and `test` only. */
export class WebProfilerBundle extends Bundle {
  override getDependencies(): readonly string[] {
    return ['FrameworkBundle'];
  }

  override boot(container: Container): void {
    const environment = container.getParameter<string>('kernel.environment');
    const isDevelopment =
      environment === 'test' || (container.getParameter('kernel.debug') && !/^prod/i.test(environment));
    if (!isDevelopment && !container.getParameter('web_profiler.allow_in_production')) {
      throw new ProfilerError(
        'profiler_in_production',
        `WebProfilerBundle shows every request to anyone who asks, so it refuses to run in "${environment}"` +
          `${container.getParameter('kernel.debug') ? '' : ' without debug'}. In registerBundles(), add it only when ` +
          'this.environment is "dev" or "test". On a server that only you can reach, set web_profiler.allow_in_production.',
      );
    }
  }
}
