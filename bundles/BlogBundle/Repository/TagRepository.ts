import { anyOf, Repository } from 'partita/orm';
import type { Tag } from '../Entity/Tag.ts';

function normalize(name: string): string {
  return name.normalize('NFC').trim().replace(/\s+/g, ' ').toLowerCase();
}

export class TagRepository extends Repository<Tag> {
  /** One tag for each name, whatever its case and spacing. New ones are saved with the post that gets them. */
  async findOrCreate(names: readonly string[]): Promise<Tag[]> {
    const wanted = [...new Set(names.map(normalize))].filter(Boolean);
    const stored = await this.findBy({ name: anyOf(wanted) });
    return wanted.map((name) => stored.find((tag) => tag.name === name) ?? Object.assign(this.create(), { name }));
  }

  /** The tags that most published posts have, with the number of those. */
  findPopular(limit: number): Promise<Array<{ name: string; slug: string; total: number }>> {
    return this.entityManager
      .createQuery<{ name: string; slug: string; total: number }>(
        `SELECT t.name, t.slug, COUNT(p.id) AS total FROM BlogBundle:Post p JOIN p.tags t
         WHERE p.publishedAt <= :now GROUP BY t.id, t.name, t.slug ORDER BY total DESC, t.name`,
      )
      .setParameter('now', new Date())
      .setMaxResults(limit)
      .getResult();
  }
}
