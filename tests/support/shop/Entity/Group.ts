import { Column, Entity, GeneratedValue, Id, ManyToMany } from 'partita/mapping';
import type { Collection } from 'partita/orm';
import type { User } from './User.ts';

@Entity()
export class Group {
  @Id() @GeneratedValue() id!: number;
  @Column({ length: 40, unique: true }) name!: string;
  @Column() order!: number;
  @Column({ length: 8 }) index!: string;
  @Column({ type: 'date', name: 'valid_from' }) from!: Date | null;
  @Column({ type: 'smallint' }) size!: number;
  @Column() hidden!: boolean;
  @ManyToMany({ mappedBy: 'groups', orderBy: { email: 'ASC' } }) members!: Collection<User>;
}
