import type { Kernel } from 'partita/http-kernel';
import { readMappingFiles } from 'partita/mapping';
import { MakerError } from '../MakerError.ts';
import { MappedClass } from './MappedClass.ts';

/** An entry of the parameter `doctrine.orm.mappings`. */
interface ManagerMappings {
  readonly sources: ReadonlyArray<{ readonly type: string; readonly directory: string }>;
  readonly aliases: Readonly<Record<string, string>>;
  readonly targets: Readonly<Record<string, string>>;
}

/** The classes of all mapping files, and `resolve_target_entities`. */
export interface Model {
  readonly classes: ReadonlyMap<string, MappedClass>;
  readonly targets: Readonly<Record<string, string>>;
}

const PARAMETER = 'doctrine.orm.mappings';

/** The extensions load first, so the parameter is set even where a missing class stops the rest of the compilation. */
async function readSettings(kernel: Kernel): Promise<ManagerMappings[]> {
  const builder = await kernel.createContainerBuilder();
  builder.addCompilerPass(() => Promise.reject(new Error('The passes are not needed.')), Number.MAX_VALUE);
  await builder.compile().catch((error: unknown) => {
    if (!builder.hasParameter(PARAMETER)) {
      throw error;
    }
  });
  if (!builder.hasParameter(PARAMETER)) {
    throw new MakerError('unsupported', 'This command needs DoctrineBundle. Add it to registerBundles().');
  }
  return Object.values(builder.getParameter<Record<string, ManagerMappings>>(PARAMETER));
}

/** Reads the YAML and XML mappings of every entity manager. It needs no booted kernel and no class. */
export async function readModel(kernel: Kernel): Promise<Model> {
  const managers = await readSettings(kernel);
  const classes = new Map<string, MappedClass>();
  for (const { sources, aliases } of managers) {
    for (const { type, directory } of sources) {
      const entries = type === 'yml' || type === 'xml' ? await readMappingFiles(type, directory) : [];
      for (const mapped of entries.map((entry) => new MappedClass(entry, aliases))) {
        const first = classes.get(mapped.name)?.location.file ?? mapped.location.file;
        if (mapped.definition.type !== 'extension') {
          if (first !== mapped.location.file) {
            throw mapped.error(`it is mapped in ${first} too. Remove one of the two.`);
          }
          classes.set(mapped.name, mapped);
        }
      }
    }
  }
  return { classes, targets: managers[0]?.targets ?? {} };
}
