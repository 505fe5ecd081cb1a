import { Column, EntityExtension, OneToMany } from 'partita/mapping';
import type { Collection } from 'partita/orm';
import { User } from '../../AccountBundle/Entity/User.ts';
import type { Hospital } from './Hospital.ts';

@EntityExtension(User)
export abstract class Keeper {
  @Column({ options: { default: 0 } }) badges!: number;
  @OneToMany({ mappedBy: 'keeper', cascade: ['persist'], orderBy: { name: 'ASC' } }) hospitals!: Collection<Hospital>;
}

declare module '../../AccountBundle/Entity/User.ts' {
  interface User extends Keeper {}
}
