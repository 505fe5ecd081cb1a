import {
  Column,
  Entity,
  InverseJoinColumn,
  JoinColumn,
  JoinTable,
  ManyToMany,
  OneToMany,
  OneToOne,
} from 'partita/mapping';
import type { Collection, Ref } from 'partita/orm';
import type { UserInterface } from '../Model/UserInterface.ts';
import { AbstractEntity } from './AbstractEntity.ts';
import type { Group } from './Group.ts';
import type { Order } from './Order.ts';
import type { Profile } from './Profile.ts';

@Entity({ table: 'shop_user' })
export class User extends AbstractEntity implements UserInterface {
  @Column({ length: 120, unique: true }) email!: string;
  @Column({ name: 'display_name', length: 80 }) name!: string;
  @Column({ options: { default: true } }) active = true;
  @Column({ type: 'date' }) birthDate!: Date | null;
  @Column({ options: { default: 0 } }) loyaltyPoints = 0;
  @Column({ type: 'simple_array', nullable: true }) roles: string[] = [];
  @Column() settings!: Record<string, unknown> | null;
  @OneToOne({ mappedBy: 'user', cascade: ['persist', 'remove'] }) profile!: Ref<Profile> | null;
  @OneToMany({ mappedBy: 'customer', orderBy: { placedAt: 'DESC', id: 'ASC' } }) orders!: Collection<Order>;

  @ManyToMany({ inversedBy: 'members' })
  @JoinTable({ name: 'membership' })
  @JoinColumn({ name: 'member_id', onDelete: 'CASCADE' })
  @InverseJoinColumn({ name: 'group_id' })
  groups!: Collection<Group>;
}
