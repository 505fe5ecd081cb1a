import { hash } from 'node:crypto';
import { Sluggable } from 'partita/doctrine-bundle';
import { Column, Entity, GeneratedValue, Id, Index, PrePersist, PreUpdate } from 'partita/mapping';
import { Groups } from 'partita/serializer';
import { TagRepository } from '../Repository/TagRepository.ts';

@Entity({ table: 'blog_tag', repositoryClass: TagRepository })
export class Tag {
  @Id() @GeneratedValue() id!: number;
  /** In lower case. */
  @Column({ length: 40 }) @Index() @Groups('post') name!: string;
  @Column({ length: 60 }) @Sluggable({ fields: ['name'] }) slug!: string;
  /** Keeps names unique. An index on the name itself would not do: MySQL takes "thé" for "the". */
  @Column({ length: 64, unique: true }) nameHash!: string;

  @PrePersist()
  @PreUpdate()
  hashName(): void {
    this.nameHash = hash('sha256', this.name);
  }
}
