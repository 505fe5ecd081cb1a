import { join } from 'node:path';
import { type Bundle, type BundleMetadata, Kernel } from 'partita/http-kernel';
import { Reflector } from 'partita/reflection';
import type { Rehearsal } from './messages.ts';
import { isFrameworkFile } from './trackModules.ts';

/** Less than the time after which the reflector forgets what it has parsed. */
const REMINDER_MILLISECONDS = 20_000;

/** What a later process can compile without touching any file of the application. */
export function planRehearsal(kernel: Kernel): Rehearsal {
  return {
    // It does not exist, so it has no config. It lies in the project, so the packages are found from it.
    projectDir: join(kernel.projectDir, 'var/rehearsal'),
    bundles: kernel.container
      .getParameter<BundleMetadata[]>('kernel.bundles')
      .filter(({ path }) => isFrameworkFile(path))
      .map(({ name, path }) => `${join(path, name)}.ts#${name}`),
  };
}

/**
 * Compiles a container of the framework's own bundles, and throws it away. The real one then finds the compiler loaded
 * and those bundles parsed. It gives a timer, which is to be cleared when the real one is compiled.
 */
export async function rehearse({ projectDir, bundles }: Rehearsal): Promise<NodeJS.Timeout> {
  const reflector = (): Reflector => new Reflector({ projectDir });
  class EmptyKernel extends Kernel {
    registerBundles(): Promise<Bundle[]> {
      const classes = reflector();
      return Promise.all(bundles.map(async (name) => Reflect.construct(await classes.load(name), []) as Bundle));
    }
  }
  try {
    await (await new EmptyKernel({ projectDir, debug: true }).createContainerBuilder()).compile();
  } catch {
    // A bundle that needs config stops it early, which costs only time.
  }
  return setInterval(() => reflector().reflect(Kernel), REMINDER_MILLISECONDS).unref();
}
