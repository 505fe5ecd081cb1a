import { service } from 'partita/dependency-injection';
import { ConnectionCheck } from '../../ConnectionCheck.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load({ connections }, container) {
    connections.forEach(({ name, id }, position) => {
      container
        .register(`${id}.health_check`, ConnectionCheck)
        .addArgument(service(id))
        .addTag('kernel.health_check', { alias: position === 0 ? 'database' : `database.${name}` });
    });
  },
});
