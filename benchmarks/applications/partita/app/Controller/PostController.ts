import { Controller, type Response, Route } from 'partita';
import type { Repository } from 'partita/orm';
import type { Post } from '../Entity/Post.ts';

export class PostController extends Controller {
  constructor(private readonly posts: Repository<Post>) {
    super();
  }

  @Route('/posts', { methods: ['GET'] })
  async index(): Promise<Response> {
    const posts = await this.posts
      .createQueryBuilder('p')
      .addSelect('a')
      .join('p.author', 'a')
      .where('p.published = :published')
      .setParameter('published', true)
      .orderBy('p.id', 'DESC')
      .setMaxResults(20)
      .getQuery()
      .getResult();
    return this.render('posts.html.twig', { heading: 'Latest posts', posts });
  }

  /** The same page, which a gateway cache may keep. */
  @Route('/shared/posts', { methods: ['GET'] })
  async shared(): Promise<Response> {
    return (await this.index()).setSharedMaxAge(3600);
  }
}
