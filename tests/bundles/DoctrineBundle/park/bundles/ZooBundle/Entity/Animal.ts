import { Column, Entity, GeneratedValue, Id } from 'partita/mapping';

@Entity({ inheritanceType: 'JOINED' })
export abstract class Animal {
  @Id() @GeneratedValue() id!: number;
  @Column() name!: string;
}
