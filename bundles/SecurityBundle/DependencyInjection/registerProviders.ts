import { type ContainerBuilder, type Reference, service, serviceClosure } from 'partita/dependency-injection';
import { ChainUserProvider, InMemoryUserProvider } from 'partita/security';
import { EntityUserProvider } from '../User/EntityUserProvider.ts';
import type { ConfigPlace } from './ConfigPlace.ts';
import type { SecurityConfig } from './schema/security.ts';

type Providers = SecurityConfig['providers'];

export function providerService(name: string): Reference {
  return service(`security.user_provider.${name}`);
}

function register(container: ContainerBuilder, name: string, providers: Providers, place: ConfigPlace): void {
  const { id } = providerService(name);
  const { memory, entity, chain, id: custom } = providers[name]!;
  if (memory !== undefined) {
    const users = Object.entries(memory.users).map(([identifier, user]) => ({ identifier, ...user }));
    const names = users.map(({ identifier }) => identifier.toLowerCase());
    const twin = users.find((_user, position) => names.indexOf(names[position]!) !== position);
    if (twin !== undefined) {
      throw place
        .at('memory', 'users', twin.identifier)
        .error('names match in any case, so this user is listed twice.');
    }
    container.register(id, InMemoryUserProvider).addArgument(users);
  } else if (entity !== undefined) {
    if (!container.extensions.has('doctrine')) {
      throw place.at('entity').error('this needs DoctrineBundle. Add "new DoctrineBundle()" to registerBundles().');
    }
    const options = { entity: container.idOf(entity.class), property: entity.property, manager: entity.manager_name };
    container.register(id, EntityUserProvider).setArguments([serviceClosure('doctrine'), options]);
  } else if (chain !== undefined) {
    const others = Object.keys(providers).filter((other) => other !== name);
    chain.providers.forEach((member) => place.at('chain', 'providers').assertAmong('other provider', member, others));
    container
      .register(id, ChainUserProvider)
      .addArgument(Object.fromEntries(chain.providers.map((member) => [member, providerService(member)])));
  } else {
    container.setAlias(id, custom!.replace(/^@/, '')).location = place.at('id').location;
  }
}

export function registerProviders(container: ContainerBuilder, providers: Providers, place: ConfigPlace): void {
  const names = Object.keys(providers);
  names.forEach((name) => register(container, name, providers, place.at(name)));
  if (names.length === 1) {
    container.setAlias('partita/security#UserProviderInterface', providerService(names[0]!).id);
  }
}
