import type { ContainerBuilder } from '../ContainerBuilder.ts';
import { ContainerError } from '../ContainerError.ts';
import { Container } from '../runtime/Container.ts';
import type { ContainerPlan } from '../runtime/ContainerPlan.ts';
import { Autoconfigurator } from './Autoconfigurator.ts';
import { checkCycles } from './checkCycles.ts';
import { extractInlineServices } from './extractInlineServices.ts';
import { loadExtensions } from './loadExtensions.ts';
import { planContainer } from './planContainer.ts';
import { removeUnused } from './removeUnused.ts';
import { resolveArguments } from './resolveArguments.ts';
import { resolveDecorators } from './resolveDecorators.ts';
import { resolveParents } from './resolveParents.ts';

const compiled = new WeakSet<ContainerBuilder>();

/** The whole compilation, step by step. */
export async function compile(container: ContainerBuilder): Promise<ContainerPlan> {
  if (compiled.has(container)) {
    throw new ContainerError(
      'invalid_definition',
      'A ContainerBuilder compiles once. Keep the plan, or make a new builder.',
    );
  }
  compiled.add(container);
  Object.assign(container.register('service_container', Container), { synthetic: true, public: true });

  await loadExtensions(container);
  const autoconfigurator = new Autoconfigurator(container);
  await autoconfigurator.configureNewServices();
  for (const { pass } of container.state.passes.toSorted((left, right) => right.priority - left.priority)) {
    await pass.process(container);
    await autoconfigurator.configureNewServices();
  }

  extractInlineServices(container);
  resolveParents(container);
  await resolveArguments(container);
  resolveDecorators(container);

  const { plan, errors } = await planContainer(container);
  checkCycles(plan);
  removeUnused(container, plan, errors);
  return JSON.parse(JSON.stringify(plan)) as ContainerPlan;
}
