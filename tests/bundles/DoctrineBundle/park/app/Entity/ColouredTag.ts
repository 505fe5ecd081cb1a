import { Column, Entity } from 'partita/mapping';
import { Tag } from '../../bundles/NewsBundle/Entity/Tag.ts';

@Entity()
export class ColouredTag extends Tag {
  @Column() colour = 'green';
}
