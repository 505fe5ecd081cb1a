import { Column, GeneratedValue, Id, ManyToOne, MappedSuperclass } from 'partita/mapping';
import type { Ref } from 'partita/orm';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';
import type { Post } from './Post.ts';

@MappedSuperclass({ table: 'blog_comment' })
export abstract class Comment {
  @Id() @GeneratedValue() id!: number;
  @Column({ type: 'text' }) content!: string;
  @Column() createdAt: Date = new Date();
  @ManyToOne({ inversedBy: 'comments', joinColumn: { onDelete: 'CASCADE' } }) post!: Ref<Post>;
  @ManyToOne() author!: Ref<AuthorInterface>;
}
