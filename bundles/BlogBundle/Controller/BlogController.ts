import { Controller } from 'partita/framework-bundle';
import { RedirectResponse, type Response } from 'partita/http-foundation';
import { type Page, paginate, type QueryBuilder } from 'partita/orm';
import type { Post } from '../Entity/Post.ts';

/** What the bundle's controllers share. */
export abstract class BlogController extends Controller {
  protected async pageOf(query: QueryBuilder<Post>, page: number, size: number): Promise<Page<Post>> {
    const posts = await paginate(query, page, size);
    if (posts.isOutOfRange) {
      throw this.createNotFoundException(`There is no page ${page}.`);
    }
    return posts;
  }

  /** To those who may not edit it, a scheduled post does not exist. */
  protected async assertVisible(post: Post): Promise<void> {
    if (!post.isPublished && !(await this.isGranted('BLOG_EDIT', post))) {
      throw this.createNotFoundException();
    }
  }

  /** @internal Leads to `url`, where the message of that id is shown. */
  protected done(message: string, url: string): Response {
    this.addFlash('blog', message);
    return new RedirectResponse(url, 303);
  }

  /** @internal Asks before deleting. `remove` runs when the answer comes back with its CSRF token. */
  protected async confirm(
    context: { question: string; name: string; back: string },
    remove: () => Promise<Response>,
  ): Promise<Response> {
    const form = await this.createFormBuilder().getForm();
    await form.handleRequest(this.request);
    return form.isValid ? remove() : this.render('@Blog/confirm.html.twig', { ...context, form });
  }
}
