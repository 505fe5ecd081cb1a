import type { LoadClassMetadataEvent, LoadClassMetadataListenerInterface } from 'partita/mapping';
import { RevisionListener } from './RevisionListener.ts';

export class AuditMapping implements LoadClassMetadataListenerInterface {
  loadClassMetadata({ mapping, is }: LoadClassMetadataEvent): void {
    if (is('AuditBundle\\Model\\Audited')) {
      mapping.mapField('revision', { type: 'integer' });
      mapping.mapManyToOne('reviewer', { targetEntity: 'AccountBundle\\Entity\\User' });
      mapping.addEntityListener(RevisionListener);
    }
  }
}
