import { Column, GeneratedValue, Id, ManyToMany, MappedSuperclass, PreFlush, PrePersist } from 'partita/mapping';
import type { Collection } from 'partita/orm';
import type { PasswordAuthenticatedUserInterface } from 'partita/security';
import { Assert } from 'partita/validator';
import { AccountAddress } from '../Model/AccountAddress.ts';
import { canonicalEmail } from '../Model/canonicalEmail.ts';
import { UserRepository } from '../Repository/UserRepository.ts';
import type { Group } from './Group.ts';

/** An account. Extend it with an entity, and add what your application knows of its users. */
@MappedSuperclass({ table: 'user_account', repositoryClass: UserRepository })
export abstract class User implements PasswordAuthenticatedUserInterface {
  @Id() @GeneratedValue() id!: number;

  /** As its owner wrote it. Mail goes here. */
  @Column({ length: 180 }) @Assert.NotBlank() @AccountAddress email!: string;

  /** The address in lower case. Each flush sets it. */
  @Column({ length: 180, unique: true }) emailCanonical!: string;

  /** The hash. With null, no password logs in until one is set by a reset. */
  @Column() password: string | null = null;

  /** Raise it to end the user's other sessions, remember-me cookies and mailed links. */
  @Column() securityStamp: number = 0;

  /** The roles that it has without its groups. */
  @Column({ type: 'json' }) directRoles: string[] = [];

  /** While it is false, its sessions, logins and mailed links are refused. */
  @Column() enabled: boolean = true;

  /** When the address was shown to be the user's. Until then the account cannot log in. */
  @Column() confirmedAt: Date | null = null;

  @Column() createdAt: Date = new Date();

  @ManyToMany({
    orderBy: { name: 'ASC' },
    joinTable: {
      name: 'user_account_group',
      joinColumns: [{ name: 'user_id', onDelete: 'CASCADE' }],
      inverseJoinColumns: [{ name: 'group_id', onDelete: 'CASCADE' }],
    },
  })
  groups!: Collection<Group>;

  get userIdentifier(): string {
    return this.email;
  }

  /** `ROLE_USER`, its own roles and those of its groups, which are loaded for it. */
  get roles(): Promise<string[]> {
    return Array.fromAsync(this.groups ?? [], (group) => group.roles).then((inherited) => [
      ...new Set(['ROLE_USER', ...this.directRoles, ...inherited.flat()]),
    ]);
  }

  @PrePersist()
  @PreFlush()
  canonicalizeEmail(): void {
    // A missing address is left for the flush to report by name.
    if (typeof this.email === 'string') {
      this.emailCanonical = canonicalEmail(this.email);
    }
  }
}
