import { service } from 'partita/dependency-injection';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load({ managers }, container) {
    const ids = managers.map(({ name }) => `doctrine.orm.${name}_metadata`);
    container.addCompilerPass(() => {
      for (const id of ids) {
        container.getDefinition(id).configurator = 'DoctrineBundle\\Serializer\\restrictEntities';
      }
      container
        .getDefinition('serializer')
        .setFactory('DoctrineBundle\\Serializer\\afterMetadata')
        .setArgument(
          1,
          ids.map((id) => service(id)),
        );
    }, 900);
  },
});
