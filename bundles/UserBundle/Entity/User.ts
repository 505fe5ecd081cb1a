import { Column, GeneratedValue, Id, MappedSuperclass } from 'partita/mapping';

/** An account. Extend it with an entity, and add what your application knows of its users. */
@MappedSuperclass({ table: 'user_account' })
export abstract class User {
  @Id() @GeneratedValue() id!: number;
  @Column({ length: 180, unique: true }) email!: string;
  @Column() createdAt: Date = new Date();
}
