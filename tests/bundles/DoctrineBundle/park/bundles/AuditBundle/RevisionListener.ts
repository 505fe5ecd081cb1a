import type { LoggerInterface } from 'partita/logger';
import { PrePersist, PreUpdate } from 'partita/mapping';
import type { Audited } from './Model/Audited.ts';

export class RevisionListener {
  constructor(private readonly logger: LoggerInterface) {}

  @PrePersist()
  @PreUpdate()
  count(entity: Audited): void {
    entity.revision = (entity.revision ?? 0) + 1;
    this.logger.debug('A new revision');
  }
}
