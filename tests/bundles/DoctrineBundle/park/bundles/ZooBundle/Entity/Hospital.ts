import { Column, Entity, GeneratedValue, Id, ManyToOne } from 'partita/mapping';
import type { Ref } from 'partita/orm';
import type { KeeperInterface } from '../Model/KeeperInterface.ts';

@Entity()
export class Hospital {
  @Id() @GeneratedValue() id!: number;
  @Column() name!: string;
  @ManyToOne() keeper!: Ref<KeeperInterface>;
}
