import { Column, Entity, Id, ManyToOne, OneToMany, Polymorphic } from 'partita/mapping';
import type { Collection, Ref } from 'partita/orm';

export class Code {
  constructor(readonly text: string) {}
}

@Entity()
export class Account {
  @Id() @Column({ type: 'code' }) code!: Code;
  @Column({ type: 'decimal', precision: 30, scale: 2 }) balance!: string;
  @OneToMany({ mappedBy: 'account', indexBy: 'año' }) entries!: Collection<Entry>;
}

@Entity()
export class Entry {
  @Id() id!: number;
  @Column({ name: 'booked' }) año!: number;
  @ManyToOne() account!: Ref<Account>;
}

@Entity()
export class Remark {
  @Id() id!: number;
  @Polymorphic() subject!: Ref<Account | Entry> | null;
}
