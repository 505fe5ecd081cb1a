import { classValue, type Reference, service } from 'partita/dependency-injection';
import { z } from 'zod';
import { EntityArgumentResolver } from '../../Controller/EntityArgumentResolver.ts';
import { ManagerRegistry } from '../../ManagerRegistry.ts';
import { aliasByType } from '../aliasByType.ts';
import { RepositoriesPass } from '../Compiler/RepositoriesPass.ts';
import { subclassAt } from '../configPlaces.ts';
import { defineSection, type Member } from '../Section.ts';

const ENTITY_MANAGER = 'partita/orm#EntityManager';

function servicesOf(members: ReadonlyArray<Member<unknown>>): Record<string, Reference> {
  return Object.fromEntries(members.map(({ name, id }) => [name, service(id)]));
}

export default defineSection({
  keys: {
    manager: {
      default_repository_class: z.string().optional().describe('For entities that name no repository class.'),
    },
  },
  load({ connections, managers }, container) {
    for (const { name, id, connection, config, options } of managers) {
      const path = ['orm', 'entity_managers', name, 'default_repository_class'];
      const repositoryClass =
        config.default_repository_class && subclassAt(container, path, config.default_repository_class, 'Repository');
      Object.assign(options, {
        name,
        connection: servicesOf(connections)[connection],
        defaultRepositoryClass: repositoryClass && classValue(repositoryClass),
      });
      container.register(id, ENTITY_MANAGER).setArguments([options]).setPublic();
    }
    aliasByType(container, ENTITY_MANAGER, managers);
    container.setAlias('doctrine.orm.entity_manager', managers[0]!.id, { public: true });

    container
      .register('doctrine', ManagerRegistry)
      .setArguments([servicesOf(connections), servicesOf(managers), connections[0]!.name, managers[0]!.name])
      .setPublic();
    container.setAlias(ManagerRegistry, 'doctrine', { public: true });
    // After the resolvers that go by a decorator, such as that of the current user.
    container
      .register('doctrine.argument_resolver', EntityArgumentResolver)
      .addTag('controller.argument_resolver', { priority: -10 });
    container.addCompilerPass(new RepositoriesPass(), 900);
  },
});
