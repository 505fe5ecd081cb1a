import { validateConfig } from 'partita/config';
import {
  type CompilerPassInterface,
  type ContainerBuilder,
  ContainerError,
  serviceClosure,
  type TaggedService,
} from 'partita/dependency-injection';
import { didYouMean } from 'partita/support';
import { z } from 'zod';
import { weakestFirst } from './weakestFirst.ts';

const KINDS = ['filter', 'function', 'test'] as const;

/** In a tag, `name` is the tag's own, so the name in templates is `alias`. */
const callableTag = z.object({
  alias: z.string().regex(/^[\p{L}_*][\p{L}\p{N}_*]*(?: \w+)?$/u, 'expected a name of letters, digits and underscores'),
  method: z.string(),
  priority: z.number().optional(),
  is_safe: z.array(z.string()).optional(),
  pre_escape: z.string().optional(),
  needs_context: z.boolean().optional(),
  needs_environment: z.boolean().optional(),
});

/** Gives Twig the methods tagged `twig.filter`, `twig.function` and `twig.test`, with their parameters' names. */
export class ServiceCallablesPass implements CompilerPassInterface {
  process(container: ContainerBuilder): void {
    const callables = KINDS.flatMap((kind) =>
      weakestFirst(container.findTagged(`twig.${kind}`)).map((tagged) => this.describe(container, kind, tagged)),
    );
    container.getDefinition('twig.extension.services').setArguments([callables]);
  }

  private describe(container: ContainerBuilder, kind: string, { id, definition, attributes }: TaggedService): object {
    const tag = validateConfig(callableTag, attributes, `${id}: twig.${kind}`, definition.location);
    const info = container.classOf(id);
    const method = info?.methods.get(tag.method);
    if (info?.complete && method === undefined) {
      const message = `The Twig ${kind} "${tag.alias}" needs the method "${tag.method}", which "${id}" lacks.${didYouMean(tag.method, info.methods.keys())}`;
      throw new ContainerError('invalid_definition', message, { location: definition.location });
    }
    const implicit =
      [tag.needs_environment, tag.needs_context, kind !== 'function'].filter(Boolean).length +
      tag.alias.split('*').length -
      1;
    const parameters = (method?.parameters ?? [])
      .filter(({ rest }, index) => rest || index >= implicit)
      .map(({ name, optional, rest }) => (rest ? `...${name}` : `${name || 'options'}${optional ? '?' : ''}`));
    const options = {
      parameters,
      isSafe: tag.is_safe,
      preEscape: tag.pre_escape,
      needsContext: tag.needs_context,
      needsEnvironment: tag.needs_environment,
    };
    return { kind, name: tag.alias, options, service: serviceClosure(id), method: tag.method };
  }
}
