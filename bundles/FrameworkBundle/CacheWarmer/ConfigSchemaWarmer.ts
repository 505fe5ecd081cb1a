import { hash } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { findFiles } from 'partita/config';
import { configJsonSchema } from 'partita/dependency-injection';
import type { CacheWarmerInterface, Kernel } from 'partita/http-kernel';
import { messageOf, writeFileAtomically } from 'partita/support';

/** Writes the JSON Schema of the config files for editors. */
export class ConfigSchemaWarmer implements CacheWarmerInterface {
  constructor(private readonly kernel: Kernel) {}

  async warmUp(): Promise<void> {
    const file = join(this.kernel.varDir, 'config.schema.json');
    try {
      // The container is compiled after most edits, and making the schema each time would slow every reload.
      const $comment = this.fingerprint();
      if (!existsSync(file) || !readFileSync(file, 'utf8').includes($comment)) {
        const { extensions } = await this.kernel.createContainerBuilder();
        writeFileAtomically(file, JSON.stringify({ $comment, ...(await configJsonSchema(extensions)) }));
      }
    } catch (error) {
      process.emitWarning(`Cannot write ${file}, so editors cannot complete the config: ${messageOf(error)}`);
    }
  }

  /** Changes with the bundles, and with the files in which they describe their config. */
  private fingerprint(): string {
    const bundles = this.kernel.container.getParameter<Array<{ name: string; path: string }>>('kernel.bundles');
    const stamps = bundles.map(({ name, path }) => {
      const files = ['*.{ts,js}', 'DependencyInjection/**/*.{ts,js}'].flatMap((glob) => findFiles(glob, path));
      return [name, files.map((file) => statSync(file).ctimeMs)];
    });
    return hash('sha256', JSON.stringify(stamps));
  }
}
