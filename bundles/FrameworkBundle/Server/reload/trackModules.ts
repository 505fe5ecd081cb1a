import { registerHooks } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { ResourceSet } from 'partita/config';
import type { Preload, Report } from './messages.ts';

const FRAMEWORK = ['src/', 'bundles/'].map((area) => new URL(`../../../../${area}`, import.meta.url).href);

function isFramework(url: string): boolean {
  return FRAMEWORK.some((folder) => url.startsWith(folder));
}

export function isFrameworkFile(path: string): boolean {
  return isFramework(pathToFileURL(path).href);
}

/** Reports each module as it is loaded: the state of its file, and whether a spare could have loaded it already. */
export function trackModules(report: (message: Report) => void): void {
  const seen = new Set<string>();
  let files = new ResourceSet();
  let preloads: Preload[] = [];
  let isDue = false;
  const flush = (): void => {
    report({ type: 'loaded', files: files.toJSON().files, preloads });
    [files, preloads, isDue] = [new ResourceSet(), [], false];
  };
  const note = (url: string, preload?: Preload): void => {
    const isSource = !url.includes('/node_modules/');
    if (seen.has(url) || !url.startsWith('file:') || !(isSource || preload)) {
      return;
    }
    seen.add(url);
    if (isSource) {
      files.addFile(fileURLToPath(url), { withImports: false });
    }
    if (preload !== undefined) {
      preloads.push(preload);
    }
    if (!isDue) {
      isDue = true;
      process.nextTick(flush);
    }
  };

  registerHooks({
    resolve(specifier, context, next) {
      const { parentURL = '', conditions } = context;
      try {
        const result = next(specifier, context);
        const { url } = result;
        // The application's own packages are left out: they may count on their order, or read the environment.
        const isOurs = isFramework(url) || (isFramework(parentURL) && /^[@a-z][^:]*$/.test(specifier));
        note(url, isOurs ? { url, isRequired: [...conditions].includes('require') } : undefined);
        return result;
      } catch (error) {
        // Writing the missing file is a change too.
        if (specifier.startsWith('.') && parentURL.startsWith('file:')) {
          note(new URL(specifier, parentURL).href);
        }
        throw error;
      }
    },
  });
}
