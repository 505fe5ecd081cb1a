import { RequestLog } from 'partita/http-kernel';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load(config, container) {
    if (container.getParameter('kernel.debug')) {
      const { logger } = config as unknown as { logger: { redact: string[] } };
      container.register('request_log', RequestLog).setArgument('$redact', logger.redact);
      container.setAlias(RequestLog, 'request_log');
    }
  },
});
