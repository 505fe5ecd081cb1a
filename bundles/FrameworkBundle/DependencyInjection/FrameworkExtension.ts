import { findFiles } from 'partita/config';
import { type ContainerBuilder, Extension } from 'partita/dependency-injection';
import { importModule } from 'partita/support';
import { z } from 'zod';
import type { Section } from './Section.ts';

const files = findFiles('sections', import.meta.dirname).filter((file) => /(?<!\.d)\.[jt]s$/.test(file));
const sections = await Promise.all(files.map(async (file) => (await importModule(file)).default as Section));

/** Joins the sections. They are independent: what one needs of another, it finds in a compiler pass. */
export class FrameworkExtension extends Extension<Record<string, unknown>> {
  override schema = z.object(Object.assign({}, ...sections.map(({ keys }) => keys)) as z.ZodRawShape);

  override async load(config: Record<string, unknown>, container: ContainerBuilder): Promise<void> {
    container.resources.addGlob('sections', import.meta.dirname).forEach((file) => container.resources.addFile(file));
    for (const section of sections) {
      await section.load(config, container);
    }
  }
}
