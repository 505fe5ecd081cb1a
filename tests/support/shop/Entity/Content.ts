import { Column, DiscriminatorColumn, DiscriminatorMap, Entity, InheritanceType } from 'partita/mapping';
import { OwnedEntity } from './OwnedEntity.ts';

@Entity()
@InheritanceType('JOINED')
@DiscriminatorColumn({ name: 'kind' })
@DiscriminatorMap({ page: 'Content', article: 'Article', review: 'Review', video: 'Video' })
export class Content extends OwnedEntity {
  @Column({ length: 120 }) title!: string;
  @Column() published!: boolean;
  @Column() views!: number;
}
