import { Column, GeneratedValue, Id, ManyToMany, ManyToOne, MappedSuperclass, OneToMany } from 'partita/mapping';
import type { Collection, Ref } from 'partita/orm';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';
import { PostRepository } from '../Repository/PostRepository.ts';
import type { Comment } from './Comment.ts';
import type { Tag } from './Tag.ts';

@MappedSuperclass({ table: 'news_post', repositoryClass: PostRepository })
export abstract class Post {
  @Id() @GeneratedValue() id!: number;
  @Column({ length: 40 }) title!: string;
  @ManyToOne({ inversedBy: 'posts' }) author!: Ref<AuthorInterface>;
  @OneToMany({ mappedBy: 'post', cascade: ['persist'] }) comments!: Collection<Comment>;
  @ManyToMany({ cascade: ['persist'] }) tags!: Collection<Tag>;
}
