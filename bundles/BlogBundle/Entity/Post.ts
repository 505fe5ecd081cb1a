import { Sluggable, Timestampable } from 'partita/doctrine-bundle';
import { Column, GeneratedValue, Id, Index, ManyToMany, ManyToOne, MappedSuperclass, OneToMany } from 'partita/mapping';
import type { Collection, Ref } from 'partita/orm';
import { Groups } from 'partita/serializer';
import { Assert } from 'partita/validator';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';
import { PostRepository } from '../Repository/PostRepository.ts';
import type { Category } from './Category.ts';
import type { Comment } from './Comment.ts';
import type { Tag } from './Tag.ts';

/** Page numbers, and the words that start the bundle's other paths. */
const RESERVED_SLUGS = '[0-9]+|search|tag|category|covers|comments';

@MappedSuperclass({ table: 'blog_post', repositoryClass: PostRepository })
export abstract class Post {
  @Id() @GeneratedValue() @Groups('post') id!: number;
  @Column({ length: 140 }) @Assert.NotBlank() @Groups('post') title!: string;
  @Column({ length: 160 }) @Sluggable({ fields: ['title'], reserved: RESERVED_SLUGS }) @Groups('post') slug!: string;
  @Column() @Assert.NotBlank() @Groups('post') summary!: string;
  @Column({ type: 'text' }) @Assert.NotBlank() @Assert.Length({ max: 100_000 }) content!: string;
  /** The name of a file in the folder of covers. */
  @Column({ length: 60 }) cover: string | null = null;
  /** Until then, only those who may edit the post see it. */
  @Column() @Index() @Groups('post') publishedAt: Date = new Date();
  @Timestampable('update') updatedAt!: Date;
  @ManyToOne({ inversedBy: 'posts' }) @Groups('post') author!: Ref<AuthorInterface>;
  @ManyToOne({ joinColumn: { onDelete: 'SET NULL' } }) @Groups('post') category: Ref<Category> | null = null;

  @ManyToMany({ cascade: ['persist'], orderBy: { name: 'ASC' }, joinTable: { name: 'blog_post_tag' } })
  @Groups('post')
  tags!: Collection<Tag>;

  @OneToMany({ mappedBy: 'post', cascade: ['persist'], orphanRemoval: true, orderBy: { id: 'ASC' } })
  comments!: Collection<Comment>;

  get isPublished(): boolean {
    return this.publishedAt <= new Date();
  }
}
