import { Criteria, type QueryBuilder, Repository } from 'partita/orm';
import type { Category } from '../Entity/Category.ts';
import type { Post } from '../Entity/Post.ts';
import type { Tag } from '../Entity/Tag.ts';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';

/** SQLite's `LOWER` knows only ASCII, so any other word is also tried in the cases in which it is usually written. */
function spellingsOf(word: string): string[] {
  const lower = word.toLowerCase();
  const capitalized = lower.replace(/^./u, (letter) => letter.toUpperCase());
  return /^\p{ASCII}*$/u.test(word) ? [word] : [...new Set([word, lower, capitalized, word.toUpperCase()])];
}

/** The queries of the blog. They give the application's own post class, and its alias in a builder is `p`. */
export class PostRepository extends Repository<Post> {
  /** All posts, scheduled ones too, newest first and with their authors and categories. */
  all(): QueryBuilder<Post> {
    return this.createQueryBuilder('p')
      .addSelect('a', 'c')
      .join('p.author', 'a')
      .leftJoin('p.category', 'c')
      .orderBy('p.publishedAt', 'DESC')
      .addOrderBy('p.id', 'DESC');
  }

  /** Those of `all()` that one author wrote. */
  writtenBy(author: AuthorInterface): QueryBuilder<Post> {
    return this.all().where('p.author = :author').setParameter('author', author);
  }

  /** Those of `all()` that are out. */
  published(): QueryBuilder<Post> {
    return this.all().where('p.publishedAt <= :now').setParameter('now', new Date());
  }

  taggedWith(tag: Tag): QueryBuilder<Post> {
    return this.published().andWhere(':tag MEMBER OF p.tags').setParameter('tag', tag);
  }

  inCategory(category: Category): QueryBuilder<Post> {
    return this.published().andWhere('p.category = :category').setParameter('category', category);
  }

  /** The published posts whose title, summary or content has each of the words. */
  containing(words: readonly string[]): QueryBuilder<Post> {
    const query = this.published();
    words.forEach((word, position) => {
      const conditions = spellingsOf(word).flatMap((spelling, variant) => {
        const name = `word${position}_${variant}`;
        query.setParameter(name, `%${spelling.replace(/[!%_]/g, '!$&')}%`);
        return ['title', 'summary', 'content'].map((field) => `LOWER(p.${field}) LIKE LOWER(:${name}) ESCAPE '!'`);
      });
      query.andWhere(query.expr().orX(...conditions));
    });
    return query;
  }

  /** @internal The newest posts that are out. */
  findRecent(limit: number): Promise<Post[]> {
    return this.matching(
      Criteria.create()
        .where(Criteria.expr().lte('publishedAt', new Date()))
        .orderBy({ publishedAt: 'DESC', id: 'DESC' })
        .setMaxResults(limit),
    );
  }

  /** @internal The categories that have published posts, by name, with the number of those. */
  countPerCategory(): Promise<Array<{ name: string; slug: string; total: number }>> {
    return this.entityManager
      .createQuery<{ name: string; slug: string; total: number }>(
        `SELECT c.name, c.slug, COUNT(p.id) AS total FROM BlogBundle:Post p JOIN p.category c
         WHERE p.publishedAt <= :now GROUP BY c.id, c.name, c.slug ORDER BY c.name`,
      )
      .setParameter('now', new Date())
      .getResult();
  }
}
