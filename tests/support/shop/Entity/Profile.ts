import { Column, Entity, GeneratedValue, Id, JoinColumn, OneToOne } from 'partita/mapping';
import type { Ref } from 'partita/orm';
import type { User } from './User.ts';

@Entity()
export class Profile {
  @Id() @GeneratedValue('IDENTITY') id!: number;
  @Column({ type: 'text' }) bio!: string | null;
  @Column({ length: 60 }) city!: string | null;
  @Column() addressLine1!: string | null;
  @OneToOne({ inversedBy: 'profile' }) @JoinColumn({ onDelete: 'CASCADE' }) user!: Ref<User>;
}
