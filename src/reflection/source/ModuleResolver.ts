import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type * as Oxc from 'oxc-resolver';

/** A checkout of the framework runs its own sources; the published package has only JavaScript. */
const SOURCE_CONDITIONS = import.meta.url.endsWith('.ts') ? ['partita-source'] : [];

/** The file that holds the types of a module: itself, or the `.d.ts` beside a `.js`. */
export function typesFileOf(file: string): string {
  const declaration = file.replace(/\.([cm]?)js$/, '.d.$1ts');
  return declaration !== file && existsSync(declaration) ? declaration : file;
}

/** The file to import for what a types file declares. */
export function runtimeFileOf(file: string): string | undefined {
  const script = file.replace(/\.d\.([cm]?)ts$/, '.$1js');
  return script === file || existsSync(script) ? script : undefined;
}

/** Resolves import specifiers to the file that runs and to the file that declares its types. */
export class ModuleResolver {
  private readonly typesFiles = new Map<string, string | undefined>();
  private resolver: Oxc.ResolverFactory | undefined;

  runtimeFile(importer: string, specifier: string): string | undefined {
    return this.factory().resolveFileSync(importer, specifier).path;
  }

  typesFile(importer: string, specifier: string): string | undefined {
    const key = `${dirname(importer)}\0${specifier}`;
    if (!this.typesFiles.has(key)) {
      this.typesFiles.set(key, this.findTypesFile(importer, specifier));
    }
    return this.typesFiles.get(key);
  }

  private findTypesFile(importer: string, specifier: string): string | undefined {
    const runtime = this.runtimeFile(importer, specifier);
    const beside = runtime && typesFileOf(runtime);
    if (beside !== undefined && beside.endsWith('ts')) {
      return beside;
    }
    return this.factory().resolveDtsSync(importer, specifier).path ?? beside;
  }

  private factory(): Oxc.ResolverFactory {
    return (this.resolver ??= new (createRequire(import.meta.url)('oxc-resolver') as typeof Oxc).ResolverFactory({
      conditionNames: [...SOURCE_CONDITIONS, 'node', 'import'],
      extensions: ['.ts', '.js'],
      extensionAlias: { '.js': ['.ts', '.js'], '.mjs': ['.mts', '.mjs'], '.ts': ['.ts', '.js'] },
    }));
  }
}
