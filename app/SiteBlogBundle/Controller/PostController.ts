import { MapQueryParameter, type Response } from 'partita';
import { PostController as BlogPostController, Tag } from 'partita/blog-bundle';

export class PostController extends BlogPostController {
  /** A search for `#twig` leads to the page of that tag. */
  override async search(
    @MapQueryParameter('q') search: string = '',
    @MapQueryParameter() page: number = 1,
  ): Promise<Response> {
    const tags = this.posts.entityManager.getRepository(Tag);
    const tag = search.startsWith('#') ? await tags.findOneBy({ name: search.slice(1).trim().toLowerCase() }) : null;
    return tag === null ? super.search(search, page) : this.redirectToRoute('blog_tag', { slug: tag.slug });
  }
}
