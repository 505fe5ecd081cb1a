import { Column, Entity, Id, Index, ManyToOne } from 'partita/mapping';
import type { Ref } from 'partita/orm';
import type { User } from './User.ts';

/** What is kept of a mailed link. Nothing in the row gives the link back. */
@Entity({ table: 'user_token' })
export class UserToken {
  /** The SHA-256 of the secret, in hex, which compares alike in every collation. */
  @Id() @Column({ length: 64 }) digest!: string;

  /** How `digest` and `fingerprint` were made. */
  @Column({ type: 'smallint' }) format: number = 1;

  /** Plain text, so that a further purpose needs no migration. */
  @Column({ length: 32 }) purpose!: string;

  @ManyToOne({ joinColumn: { name: 'user_id', nullable: false, onDelete: 'CASCADE' } }) user!: Ref<User>;

  /** Where the link was sent. For a change of address, that is the new one. */
  @Column({ length: 180 }) email!: string;

  /** A digest of the account's credentials, so that any change to them ends the link. */
  @Column({ length: 64 }) fingerprint!: string;

  @Column() @Index() expiresAt!: Date;
}
