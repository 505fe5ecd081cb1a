import { resolve } from 'node:path';

/** A Vite plugin, in types that need no Vite. */
interface Plugin {
  name: string;
  config(given: { root?: string }): object;
}

/** The files that the kernel reads by itself, so that no test is seen to import them. */
const READ_BY_THE_KERNEL = ['{app,bundles,config}/**', '.env*'];

/** An absolute path as the literal start of a glob or a regular expression. */
function literal(...path: string[]): string {
  return resolve(...path)
    .replaceAll('\\', '/')
    .replace(/[$()*+.?[\]^{|}]/g, '\\$&');
}

/** Sets Vitest up for an application: `export default defineConfig({ plugins: [partita()] })`. */
export function partita(): Plugin {
  return {
    name: 'partita',
    config: ({ root = '.' }) => ({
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
        forceRerunTriggers: [
          '**/package.json',
          '**/{vitest,vite}.config.*',
          ...READ_BY_THE_KERNEL.map((glob) => `${literal(root)}/${glob}`),
        ],
        // Node loads the framework also when it is linked, so that installed bundles share its classes.
        server: { deps: { external: [new RegExp(`^${literal(import.meta.dirname, '../..')}/.*\\.js$`)] } },
      },
    }),
  };
}
