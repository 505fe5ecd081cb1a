import { JoinColumn, ManyToOne, MappedSuperclass } from 'partita/mapping';
import type { Ref } from 'partita/orm';
import type { UserInterface } from '../Model/UserInterface.ts';
import { AbstractEntity } from './AbstractEntity.ts';

@MappedSuperclass()
export abstract class OwnedEntity extends AbstractEntity {
  @ManyToOne() @JoinColumn({ onDelete: 'SET NULL' }) owner!: Ref<UserInterface> | null;
}
