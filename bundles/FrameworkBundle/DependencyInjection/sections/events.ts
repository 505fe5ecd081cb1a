import { AsEventListener, EventDispatcher } from 'partita/event-dispatcher';
import { RegisterListenersPass } from '../Compiler/RegisterListenersPass.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load(_config, container) {
    container.register('event_dispatcher', EventDispatcher).setPublic();
    container.setAlias(EventDispatcher, 'event_dispatcher', { public: true });
    container
      .registerForAutoconfiguration('partita/event-dispatcher#EventSubscriberInterface')
      .addTag('kernel.event_subscriber');
    container.registerAttributeForAutoconfiguration(AsEventListener, (definition, { value, member }) => {
      definition.addTag('kernel.event_listener', { ...value, method: member });
    });
    // Late, so that it sees the listeners that other passes register.
    container.addCompilerPass(new RegisterListenersPass(), -100);
  },
});
