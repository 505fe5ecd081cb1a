import { Column, Entity, GeneratedValue, Id } from 'partita/mapping';

@Entity()
export class Tag {
  @Id() @GeneratedValue() id!: number;
  @Column() label!: string;
}
