import { Column, Entity, GeneratedValue, Id } from 'partita/mapping';

@Entity()
export class Author {
  @Id() @GeneratedValue() id!: number;
  @Column() name!: string;
  @Column() email!: string;
}
