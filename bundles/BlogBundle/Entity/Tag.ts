import { Sluggable } from 'partita/doctrine-bundle';
import { Column, Entity, GeneratedValue, Id, Index } from 'partita/mapping';
import { Groups } from 'partita/serializer';
import { TagRepository } from '../Repository/TagRepository.ts';

@Entity({ table: 'blog_tag', repositoryClass: TagRepository })
export class Tag {
  @Id() @GeneratedValue() id!: number;
  /** In lower case. The index is not unique, because MySQL would take "thé" for "the". */
  @Column({ length: 40 }) @Index() @Groups('post') name!: string;
  @Column({ length: 60 }) @Sluggable({ fields: ['name'] }) slug!: string;
}
