import type { Collection, Ref } from 'partita/orm';
import type { User } from '../../AccountBundle/Entity/User.ts';

export class Room {
  id!: number;
  name!: string;
  farmer!: Ref<User> | null;
}

declare module '../../AccountBundle/Entity/User.ts' {
  interface User {
    rooms: Collection<Room>;
    acres: number | null;
  }
}
