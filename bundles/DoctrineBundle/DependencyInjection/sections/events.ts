import { service } from 'partita/dependency-injection';
import { AsDoctrineListener, AsEntityListener } from '../../attributes.ts';
import { EntityListenersPass } from '../Compiler/EntityListenersPass.ts';
import { EventListenersPass } from '../Compiler/EventListenersPass.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load({ managers }, container) {
    for (const { name, options } of managers) {
      container.register(`doctrine.orm.${name}_event_manager`, 'partita/orm#EventManager');
      options.eventManager = service(`doctrine.orm.${name}_event_manager`);
    }
    container.setAlias('partita/orm#EventManager', `doctrine.orm.${managers[0]!.name}_event_manager`);

    container.registerForAutoconfiguration('partita/orm#OrmSubscriberInterface').addTag('doctrine.event_subscriber');
    container
      .registerForAutoconfiguration('partita/mapping#LoadClassMetadataListenerInterface')
      .addTag('doctrine.metadata_listener');
    container.registerAttributeForAutoconfiguration(AsDoctrineListener, (definition, { value, member }) => {
      const { event = member, priority, entityManager } = value;
      definition.addTag('doctrine.event_listener', { event, method: member, priority, entity_manager: entityManager });
    });
    container.registerAttributeForAutoconfiguration(AsEntityListener, (definition, { value, member }) => {
      const { entity, event = member, entityManager } = value;
      definition.addTag('doctrine.orm.entity_listener', {
        entity,
        event,
        method: member,
        entity_manager: entityManager,
      });
    });
    // Late, so that they see the listeners that other passes register.
    container.addCompilerPass(new EventListenersPass(managers), -100);
    container.addCompilerPass(new EntityListenersPass(managers), -100);
  },
});
