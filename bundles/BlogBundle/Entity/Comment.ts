import { Column, GeneratedValue, Id, ManyToOne, MappedSuperclass } from 'partita/mapping';
import type { Ref } from 'partita/orm';
import { Assert } from 'partita/validator';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';
import type { Post } from './Post.ts';

@MappedSuperclass({ table: 'blog_comment' })
export abstract class Comment {
  @Id() @GeneratedValue() id!: number;
  @Column({ type: 'text' }) @Assert.NotBlank() @Assert.Length({ max: 5000 }) content!: string;
  @Column() createdAt: Date = new Date();
  @ManyToOne({ inversedBy: 'comments', joinColumn: { onDelete: 'CASCADE' } }) post!: Ref<Post>;
  @ManyToOne() author!: Ref<AuthorInterface>;
}
