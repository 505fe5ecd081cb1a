import { hasEnvPlaceholder } from 'partita/config';
import { type ContainerBuilder, service, serviceClosure } from 'partita/dependency-injection';
import type { ClassInfo } from 'partita/reflection';
import {
  AccessDecisionManager,
  AccessMap,
  IsGranted,
  IsGrantedListener,
  RoleHierarchy,
  SecurityError,
} from 'partita/security';
import { didYouMean, messageOf, type SourceLocation } from 'partita/support';
import type { ConfigPlace } from './ConfigPlace.ts';
import type { SecurityConfig } from './schema/security.ts';

const MANAGER = 'security.access.decision_manager';

function registerDecisions(container: ContainerBuilder, config: SecurityConfig, place: ConfigPlace): void {
  const { strategy_service: custom, ...builtIn } = config.access_decision_manager;
  const [stray] = Object.keys(builtIn);
  if (custom !== undefined && stray !== undefined) {
    throw place.at(stray).error('this has no effect beside "strategy_service". Remove one of the two.');
  }
  container.register('security.role_hierarchy', RoleHierarchy).addArgument(config.role_hierarchy);
  container.register(MANAGER, AccessDecisionManager);
  container.setAlias(RoleHierarchy, 'security.role_hierarchy');
  container.setAlias(AccessDecisionManager, MANAGER);
  container.registerForAutoconfiguration('partita/security#VoterInterface').addTag('security.voter');
  const definition = container.getDefinition(MANAGER);
  container.addCompilerPass(() => {
    const voters = container.findTagged('security.voter');
    // A voter that is dropped for a mistake in it could no longer deny.
    voters.forEach((voter) => (voter.definition.discovered = false));
    definition.setArgument(0, {
      strategy: place.at('strategy_service').service(custom) ?? builtIn.strategy,
      allowIfAllAbstain: builtIn.allow_if_all_abstain,
      allowIfEqualGrantedDenied: builtIn.allow_if_equal_granted_denied,
      hierarchy: service('security.role_hierarchy'),
      requests: service('request_stack'),
      voters: [...new Set(voters.map(({ id }) => id))].map((id) => serviceClosure(id)),
    });
  });
}

async function registerRules(container: ContainerBuilder, config: SecurityConfig, place: ConfigPlace): Promise<void> {
  const decisions = new AccessDecisionManager();
  for (const [position, { allow_if: expression }] of config.access_control.entries()) {
    if (expression !== undefined && !hasEnvPlaceholder(expression)) {
      await decisions.compile(expression).catch((error: unknown) => {
        throw place.at(position, 'allow_if').error(messageOf(error));
      });
    }
  }
  const rules = config.access_control.map(({ roles, allow_if: expression, requires_channel: channel, ...pattern }) => ({
    pattern,
    attributes: [...roles, ...(expression === undefined ? [] : [{ expression }])],
    channel,
  }));
  const { router } = container.processedConfigs.get('framework') as { router: Record<string, unknown> };
  container
    .register('security.access_map', AccessMap)
    .setArguments([rules, { http: router.http_port, https: router.https_port }]);
}

/** Finds the mistakes in `@IsGranted` when the container is built, and not when a visitor does. */
function checkDecorators(container: ContainerBuilder): void {
  const expressions: Array<{ expression: string; info: ClassInfo; location: SourceLocation }> = [];
  container.registerAttributeForAutoconfiguration(IsGranted, (_definition, { value, member }, info) => {
    const method = info.methods.get(member ?? '');
    const location = method?.location ?? info.location;
    const names = method?.parameters.map(({ name }) => name);
    const unknown = names && [value.subject ?? []].flat().find((subject) => !names.includes(subject));
    if (unknown !== undefined) {
      const message = `@IsGranted names the subject "${unknown}", but ${info.name}::${member} has no such parameter.${didYouMean(unknown, names!)}`;
      throw new SecurityError('invalid_rule', message, { location });
    }
    if (typeof value.attribute === 'object' && 'expression' in value.attribute) {
      expressions.push({ expression: value.attribute.expression, info, location });
    }
  });
  container.addCompilerPass(async () => {
    const decisions = new AccessDecisionManager();
    for (const { expression, info, location } of expressions) {
      await decisions.compile(expression).catch((cause: unknown) => {
        throw new SecurityError('invalid_rule', `@IsGranted in ${info.name}: ${messageOf(cause)}`, { location, cause });
      });
    }
  });
}

export async function registerAuthorization(
  container: ContainerBuilder,
  config: SecurityConfig,
  root: ConfigPlace,
): Promise<void> {
  registerDecisions(container, config, root.at('access_decision_manager'));
  await registerRules(container, config, root.at('access_control'));
  container.register('security.is_granted_listener', IsGrantedListener);
  checkDecorators(container);
}
