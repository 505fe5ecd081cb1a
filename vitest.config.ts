import { defineConfig } from 'vitest/config';

const conditions = ['partita-source', 'node'];

export default defineConfig({
  resolve: { conditions },
  ssr: { resolve: { conditions } },
  // Tests are outside tsconfig.json, so they get its class semantics from here.
  oxc: {
    decorator: { legacy: true },
    assumptions: { setPublicClassFields: true },
    typescript: { removeClassFieldsWithoutInitializer: true },
  },
  test: {
    include: ['tests/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    env: { TZ: 'UTC' },
    maxWorkers: '100%',
    // Files share their worker's modules, which saves loading the framework for each of them.
    isolate: false,
  },
});
