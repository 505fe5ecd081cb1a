import { type QueryBuilder, Repository } from 'partita/orm';
import type { Post } from '../Entity/Post.ts';
import type { Tag } from '../Entity/Tag.ts';

/** The queries of the blog. They give the application's own post class. */
export class PostRepository extends Repository<Post> {
  /** The posts that are out, newest first, with their authors and categories. The alias is `p`. */
  published(): QueryBuilder<Post> {
    return this.createQueryBuilder('p')
      .addSelect('a', 'c')
      .join('p.author', 'a')
      .leftJoin('p.category', 'c')
      .where('p.publishedAt <= :now')
      .setParameter('now', new Date())
      .orderBy('p.publishedAt', 'DESC')
      .addOrderBy('p.id', 'DESC');
  }

  findPublished({ slug }: { slug: string }): Promise<Post | null> {
    return this.published().andWhere('p.slug = :slug').setParameter('slug', slug).getQuery().getOneOrNullResult();
  }

  taggedWith(tag: Tag): QueryBuilder<Post> {
    return this.published().andWhere(':tag MEMBER OF p.tags').setParameter('tag', tag);
  }

  /** The posts whose title, summary or content has each of the words. */
  containing(words: readonly string[]): QueryBuilder<Post> {
    const query = this.published();
    words.forEach((word, position) => {
      const conditions = ['title', 'summary', 'content'].map(
        (field) => `LOWER(p.${field}) LIKE LOWER(:word${position}) ESCAPE '!'`,
      );
      query
        .andWhere(query.expr().orX(...conditions))
        .setParameter(`word${position}`, `%${word.replace(/[!%_]/g, '!$&')}%`);
    });
    return query;
  }
}
