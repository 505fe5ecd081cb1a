import { service } from 'partita/dependency-injection';
import { EntityCreationExtension } from '../../Form/EntityCreationExtension.ts';
import { MappingGuesser } from '../../Form/MappingGuesser.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load(_settings, container) {
    container.register('doctrine.form.entity_type', 'partita/form#EntityType').setArguments([service('doctrine')]);
    container.register('doctrine.form.type_guesser', MappingGuesser);
    container.register('doctrine.form.entity_creation', EntityCreationExtension);
  },
});
