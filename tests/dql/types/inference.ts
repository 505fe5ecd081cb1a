import { type EntityManager, type Page, paginate, Paginator, type Repository } from 'partita/orm';

declare class Post {
  title: string;
}
declare const em: EntityManager;
declare const posts: Repository<Post>;

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
/** Compiles only when the value has exactly that type. */
declare function has<Expected>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Expected> extends true ? [] : [never]
) => void;

const builder = posts.createQueryBuilder('p');
has<Page<Post>>()(await paginate(builder, 1));
has<Page<Post>>()(await paginate(builder.join('p.author', 'a').addSelect('a'), 1));
has<Page<Post>>()(await paginate(builder.getQuery(), 1));
has<Post[]>()(await new Paginator(builder).getResult());
has<Post[]>()(await builder.getQuery().getResult());
has<Post | null>()(await builder.getQuery().getOneOrNullResult());
has<Post[]>()(await Array.fromAsync(builder.getQuery().toIterable()));
has<Map<number, Post>>()(await builder.getQuery().getResult<Map<number, Post>>());
has<Array<{ n: number }>>()(await builder.select<{ n: number }>('COUNT(p) AS n').getQuery().getResult());
has<number>()(await em.createQuery('DELETE FROM Post p').execute());

// @ts-expect-error A result is not of whatever type it is assigned to.
export const wrong: number = await builder.getQuery().getSingleResult();
// @ts-expect-error The check itself can fail.
has<Page<string>>()(await paginate(builder, 1));
