import { param, service } from 'partita/dependency-injection';
import { BehaviourSetup } from '../../Behaviour/BehaviourSetup.ts';
import { SlugMapping } from '../../Behaviour/Slug/SlugMapping.ts';
import { SoftDeleteMapping } from '../../Behaviour/SoftDelete/SoftDeleteMapping.ts';
import { StampListener } from '../../Behaviour/Stamp/StampListener.ts';
import { StampMapping } from '../../Behaviour/Stamp/StampMapping.ts';
import { Translations } from '../../Behaviour/Translation/Translations.ts';
import { servicesWithClasses } from '../Compiler/servicesWithClasses.ts';
import { defineSection } from '../Section.ts';

const BLAME_PROVIDER = 'DoctrineBundle\\Behaviour\\Stamp\\BlameProviderInterface';

export default defineSection({
  keys: {},
  load({ managers }, container) {
    for (const listener of [StampMapping, SlugMapping, SoftDeleteMapping]) {
      // Late, so that they see the properties that other listeners add.
      container.register(listener).addTag('doctrine.metadata_listener', { priority: -100 });
    }
    container.register(StampListener).setArgument('$security', service('security', { optional: true }));
    container.register(Translations).setArgument('$defaultLocale', param('kernel.default_locale'));
    container.addCompilerPass(() => {
      const hasProvider = servicesWithClasses(container).some(({ info }) =>
        container.reflector.isSubtype(info, BLAME_PROVIDER),
      );
      container.getDefinition(StampMapping).setArguments([hasProvider || container.has('security')]);
      for (const { name, options } of managers) {
        const id = `doctrine.orm.${name}_behaviours`;
        container.register(id, BehaviourSetup).setArguments([options.metadata]);
        container.getDefinition(`doctrine.orm.${name}_event_manager`).configurator = [service(id), 'addListeners'];
        container
          .register(`${id}.filters`)
          .setFactory([service(id), 'addFilters'])
          .setArguments([options.filters ?? {}]);
        options.filters = service(`${id}.filters`);
      }
    }, -50);
  },
});
