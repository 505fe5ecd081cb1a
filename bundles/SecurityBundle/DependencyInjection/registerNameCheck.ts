import { hasEnvPlaceholder } from 'partita/config';
import { type ContainerBuilder, service, serviceClosure, serviceLocator } from 'partita/dependency-injection';
import { NameCheck } from '../CacheWarmer/NameCheck.ts';
import type { ConfigPlace } from './ConfigPlace.ts';
import type { SecurityConfig } from './schema/security.ts';

const PLACES = {
  form_login: ['login_path', 'check_path', 'failure_path', 'default_target_path'],
  json_login: ['check_path'],
  logout: ['path', 'target'],
  switch_user: ['target_route'],
} as const;

function mention(name: string, { name: key, location }: ConfigPlace): object {
  return { name, key, location: location && { ...location } };
}

function routeMentions(config: SecurityConfig, root: ConfigPlace): object[] {
  const inFirewalls = Object.entries(config.firewalls).flatMap(([name, firewall]) =>
    Object.entries(PLACES).flatMap(([section, keys]) =>
      keys.map((key) => ({
        value: Reflect.get(Object(Reflect.get(firewall, section)), key) as string | undefined,
        place: root.at('firewalls', name, section, key),
      })),
    ),
  );
  return [
    ...inFirewalls.filter(({ value }) => !/^(\/|https?:\/\/)/.test(value ?? '')),
    ...config.access_control.map(({ route }, position) => ({
      value: route,
      place: root.at('access_control', position, 'route'),
    })),
  ].flatMap(({ value, place }) => (value === undefined || hasEnvPlaceholder(value) ? [] : [mention(value, place)]));
}

export function registerNameCheck(container: ContainerBuilder, config: SecurityConfig, root: ConfigPlace): void {
  const definition = container
    .register('security.name_check', NameCheck)
    .addTag('kernel.cache_warmer', { required: true });
  container.addCompilerPass(() => {
    const managers = [...container.definitions.keys()].flatMap(
      (id) => /^doctrine\.orm\.([^.]+)_metadata$/.exec(id)?.[1] ?? [],
    );
    const entities = Object.entries(config.providers).flatMap(([name, { entity }]) => {
      if (entity === undefined) {
        return [];
      }
      const place = root.at('providers', name, 'entity');
      const candidates = entity.manager_name === undefined ? managers : [entity.manager_name];
      place.at('manager_name').assertAmong('entity manager', candidates[0] ?? 'default', managers);
      return [{ ...mention(container.idOf(entity.class), place), property: entity.property, managers: candidates }];
    });
    definition.setArguments([
      routeMentions(config, root),
      entities,
      serviceClosure('router'),
      serviceLocator(Object.fromEntries(managers.map((name) => [name, service(`doctrine.orm.${name}_metadata`)]))),
    ]);
  });
}
