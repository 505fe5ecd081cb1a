import { Column, GeneratedValue, Id, MappedSuperclass } from 'partita/mapping';

@MappedSuperclass()
export abstract class AbstractEntity {
  @Id() @GeneratedValue() id!: number;
  @Column() createdAt!: Date;
  @Column() updatedAt!: Date | null;
}
