import { Column, GeneratedValue, Id, Index, ManyToMany, ManyToOne, MappedSuperclass, OneToMany } from 'partita/mapping';
import type { Collection, Ref } from 'partita/orm';
import { Groups } from 'partita/serializer';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';
import { PostRepository } from '../Repository/PostRepository.ts';
import type { Category } from './Category.ts';
import type { Comment } from './Comment.ts';
import type { Tag } from './Tag.ts';

@MappedSuperclass({ table: 'blog_post', repositoryClass: PostRepository })
export abstract class Post {
  @Id() @GeneratedValue() @Groups('post') id!: number;
  @Column({ length: 140 }) @Groups('post') title!: string;
  @Column({ length: 160, unique: true }) @Groups('post') slug!: string;
  @Column() @Groups('post') summary!: string;
  @Column({ type: 'text' }) content!: string;
  /** A post is hidden until then. */
  @Column() @Index() @Groups('post') publishedAt: Date = new Date();
  @ManyToOne({ inversedBy: 'posts' }) @Groups('post') author!: Ref<AuthorInterface>;
  @ManyToOne() @Groups('post') category: Ref<Category> | null = null;

  @ManyToMany({ cascade: ['persist'], orderBy: { name: 'ASC' }, joinTable: { name: 'blog_post_tag' } })
  @Groups('post')
  tags!: Collection<Tag>;

  @OneToMany({ mappedBy: 'post', cascade: ['persist'], orphanRemoval: true, orderBy: { id: 'ASC' } })
  comments!: Collection<Comment>;

  /** The content, split at empty lines. */
  get paragraphs(): string[] {
    return this.content.split(/(?:\r?\n){2,}/);
  }
}
