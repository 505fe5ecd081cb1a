import { Column, Entity } from 'partita/mapping';
import { Bird } from '../../bundles/ZooBundle/Entity/Bird.ts';

@Entity()
export class Owl extends Bird {
  @Column() wise = true;
}
