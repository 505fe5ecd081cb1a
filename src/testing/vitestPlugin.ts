import { join } from 'node:path';

/** A Vite plugin, in types that need no Vite. */
interface Plugin {
  name: string;
  config(): object;
}

/** The files that the kernel reads by itself, so that no test is seen to import them. */
const READ_BY_THE_KERNEL = ['**/{app,bundles,config}/**/*.{ts,yml,yaml,xml,xlf,json,twig}', '**/.env*'];

/** Sets Vitest up for an application: `export default defineConfig({ plugins: [partita()] })`. */
export function partita(): Plugin {
  const framework = join(import.meta.dirname, '../..').replaceAll('\\', '/');
  return {
    name: 'partita',
    config: () => ({
      // The class semantics of partita/register, also for files that no tsconfig.json covers.
      oxc: {
        decorator: { legacy: true },
        assumptions: { setPublicClassFields: true },
        typescript: { removeClassFieldsWithoutInitializer: true },
      },
      test: {
        // The first boot compiles the container.
        testTimeout: 30_000,
        hookTimeout: 30_000,
        forceRerunTriggers: ['**/package.json', '**/{vitest,vite}.config.*', ...READ_BY_THE_KERNEL],
        // Node loads the framework also when it is linked, so that installed bundles share its classes.
        server: { deps: { external: [new RegExp(`^${framework.replace(/[^\w/]/g, '\\$&')}/.*\\.js$`)] } },
      },
    }),
  };
}
