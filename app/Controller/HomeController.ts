import { Controller, type Response, Route } from 'partita';
import type { PostRepository } from 'partita/blog-bundle';

export class HomeController extends Controller {
  @Route({ en: '/', fr: '/fr' }, { name: 'home', methods: ['GET'] })
  async index(repository: PostRepository): Promise<Response> {
    const posts = await repository.published().andWhere('p.featured = true').setMaxResults(3).getQuery().getResult();
    return this.render('home/index.html.twig', { posts });
  }
}
