import { Controller, type Request, Response, Route, type Session } from 'partita';
import type { EntityManager } from 'partita/orm';
import type { Post } from '../Entity/Post.ts';

/** What the soak mixes with the JSON routes and the page. */
export class VisitorController extends Controller {
  @Route('/posts/{id}', { methods: ['GET'] })
  show(post: Post) {
    return { id: post.id, title: post.title };
  }

  @Route('/posts/{id}/views', { methods: ['POST'] })
  async view(post: Post, request: Request, entityManager: EntityManager) {
    post.views += ((await request.json()) as { views: number }).views;
    await entityManager.flush();
    return { id: post.id };
  }

  @Route('/visits', { methods: ['GET'] })
  async visits(session: Session) {
    await session.update('visits', (visits?: number) => (visits ?? 0) + 1);
    return { visits: await session.get('visits') };
  }

  @Route('/login', { methods: ['GET'] })
  login(): Promise<Response> {
    return this.render('login.html.twig');
  }

  @Route('/admin', { methods: ['GET'] })
  async admin(): Promise<Response> {
    return new Response(`Hello ${(await this.getUser())!.userIdentifier}`);
  }
}
