import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FrameworkBundle } from 'partita/framework-bundle';
import { Kernel } from 'partita/http-kernel';
import { onTestFinished } from 'vitest';

export const REPOSITORY = join(import.meta.dirname, '../..');

/** Writes files below a folder. Text loses the indentation that its lines share. */
export function writeFiles(directory, files) {
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, path)), { recursive: true });
    writeFileSync(join(directory, path), typeof content === 'string' ? dedent(content) : content);
  }
}

export function dedent(text) {
  if (!text.startsWith('\n')) {
    return text;
  }
  const indent = Math.min(...(text.match(/^ *(?=\S)/gm) ?? ['']).map((spaces) => spaces.length));
  return text.slice(1).replace(new RegExp(`^ {0,${indent}}`, 'gm'), '');
}

/**
 * A temporary project with the given files. It lies inside the repository, so its code can import `partita/...`.
 * It is removed after the test; in `beforeAll`, pass `{ keep: true }` and call `remove()`.
 */
export function createProject(files = {}, { keep = false } = {}) {
  mkdirSync(join(REPOSITORY, 'var/tests'), { recursive: true });
  const dir = realpathSync(mkdtempSync(join(REPOSITORY, 'var/tests/project-')));
  writeFiles(dir, files);
  const kernels = [];
  const project = {
    dir,
    path: (path) => join(dir, path),
    write: (more) => writeFiles(dir, more),
    import: (path) => import(/* @vite-ignore */ join(dir, path)),

    /** A kernel with FrameworkBundle and `bundles`, which loads `config/config.yml`. It is not booted. */
    kernel({ bundles = [], build, ...options } = {}) {
      class ProjectKernel extends Kernel {
        registerBundles() {
          return [new FrameworkBundle(), ...bundles];
        }

        build(container) {
          return build?.(container);
        }
      }
      const kernel = new ProjectKernel({ projectDir: dir, environment: 'test', ...options });
      kernels.push(kernel);
      return kernel;
    },

    async boot(options) {
      const kernel = project.kernel(options);
      await kernel.boot();
      return kernel;
    },

    async remove() {
      for (const kernel of kernels.splice(0)) {
        await kernel.shutdown();
      }
      rmSync(dir, { recursive: true, force: true });
    },
  };
  if (!keep) {
    onTestFinished(project.remove);
  }
  return project;
}

/** The error that `work` throws or rejects with. It fails the test when there is none. */
export async function errorOf(work) {
  try {
    await (typeof work === 'function' ? work() : work);
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error, but there was none.');
}
