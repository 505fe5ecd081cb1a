import { Column, Entity, GeneratedValue, Id } from 'partita/mapping';
import { Assert } from 'partita/validator';

/** A named set of roles, which its members have. An entity that extends it takes its place. */
@Entity({ table: 'user_group' })
export class Group {
  @Id() @GeneratedValue() id!: number;
  @Column({ length: 80, unique: true }) @Assert.NotBlank() name!: string;
  @Column({ type: 'json' }) roles: string[] = [];

  toString(): string {
    return this.name;
  }
}
