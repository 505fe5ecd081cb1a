import { Column, GeneratedValue, Id, Index, MappedSuperclass, PrePersist } from 'partita/mapping';

@MappedSuperclass({ table: 'account' })
@Index({ name: 'account_login', fields: ['login'] })
export abstract class User {
  @Id() @GeneratedValue() id!: number;
  @Column({ length: 20 }) name: string;
  @Column({ length: 20 }) login!: string;

  constructor(name: string) {
    this.name = name;
  }

  @PrePersist()
  makeLogin(): void {
    this.login = this.name.toLowerCase();
  }
}
