import { MapEntity } from 'partita/doctrine-bundle';
import { Controller } from 'partita/framework-bundle';
import { BadRequestHttpError, type Response } from 'partita/http-foundation';
import { MapQueryParameter } from 'partita/http-kernel';
import { paginate, type QueryBuilder } from 'partita/orm';
import { Route } from 'partita/routing';
import type { Post } from '../Entity/Post.ts';
import type { Tag } from '../Entity/Tag.ts';
import type { PostRepository } from '../Repository/PostRepository.ts';

const MAX_SEARCH_WORDS = 12;

export class PostController extends Controller {
  constructor(
    private readonly posts: PostRepository,
    private readonly postsPerPage: number,
  ) {
    super();
  }

  @Route('/{page<\\d+>?1}', { name: 'blog_index', methods: ['GET'] })
  index(page: number): Promise<Response> {
    return this.list(this.posts.published(), page, { link: {} });
  }

  @Route('/tag/{name}/{page<\\d+>?1}', { name: 'blog_tag', methods: ['GET'] })
  tagged(tag: Tag, page: number): Promise<Response> {
    return this.list(this.posts.taggedWith(tag), page, { tag, link: { name: tag.name } });
  }

  @Route('/search', { name: 'blog_search', methods: ['GET'] })
  search(@MapQueryParameter('q') search: string = '', @MapQueryParameter() page: number = 1): Promise<Response> {
    const words = search.match(/[^\s\0]+/g) ?? [];
    if (words.length > MAX_SEARCH_WORDS) {
      throw new BadRequestHttpError(`Search for at most ${MAX_SEARCH_WORDS} words.`);
    }
    return this.list(this.posts.containing(words), page, { search, link: { q: search } });
  }

  @Route('/{slug}', { name: 'blog_show', methods: ['GET'] })
  show(@MapEntity({ method: 'findPublished' }) post: Post): Promise<Response> {
    return this.render('@Blog/post/show.html.twig', { post });
  }

  private async list(query: QueryBuilder<Post>, page: number, context: Record<string, unknown>): Promise<Response> {
    const posts = await paginate(query, page, this.postsPerPage);
    if (posts.isOutOfRange) {
      throw this.createNotFoundException(`There is no page ${page}.`);
    }
    return this.render('@Blog/post/index.html.twig', { ...context, posts });
  }
}
