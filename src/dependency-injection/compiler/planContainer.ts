import { setOwn } from '../../support/index.ts';
import { type ContainerBuilder, isClassName } from '../ContainerBuilder.ts';
import { ContainerError } from '../ContainerError.ts';
import type { ContainerPlan } from '../runtime/ContainerPlan.ts';
import { keepError } from './definitions.ts';
import { ServicePlanner } from './ServicePlanner.ts';
import { ValuePlanner } from './ValuePlanner.ts';

/** Plans every parameter, alias and service. What cannot be planned is in `errors`, by its id. */
export async function planContainer(
  container: ContainerBuilder,
): Promise<{ plan: ContainerPlan; errors: Map<string, Error> }> {
  const plan: ContainerPlan = {
    parameters: {},
    services: {},
    aliases: {},
    exposePrivate: container.options.exposePrivate ?? false,
  };
  const errors = new Map<string, Error>();

  for (const name of container.state.parameters.values.keys()) {
    setOwn(
      plan.parameters,
      name,
      await new ValuePlanner(container, `The parameter "${name}"`).plan(container.getParameter(name)),
    );
  }

  for (const [id, definition] of container.definitions) {
    try {
      if (!definition.abstract && definition.errors.length === 0) {
        setOwn(plan.services, id, await new ServicePlanner(container, id, definition).plan());
      }
    } catch (error) {
      keepError(id, definition, error);
    }
    if (definition.errors.length > 0) {
      errors.set(id, definition.errors[0]!);
    }
  }

  for (const [id, { public: isPublic, location }] of container.aliases) {
    const target = container.resolveAlias(id);
    const definition = container.definitions.get(target);
    if (definition === undefined || definition.abstract) {
      const problem = definition === undefined ? `does not exist.${container.suggest(target)}` : 'is abstract.';
      const code = definition === undefined ? 'service_not_found' : 'invalid_definition';
      errors.set(
        id,
        new ContainerError(code, `The alias "${id}" points to "${target}", which ${problem}`, { location }),
      );
    } else {
      const reference = isClassName(id) && !id.includes(' ') ? container.reflector.find(id)?.reference : undefined;
      setOwn(plan.aliases, id, { target, public: isPublic, class: reference });
    }
  }
  return { plan, errors };
}
