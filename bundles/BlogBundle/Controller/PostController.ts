import { Autowire } from 'partita/dependency-injection';
import { BadRequestHttpError, type Response } from 'partita/http-foundation';
import { MapQueryParameter } from 'partita/http-kernel';
import type { QueryBuilder } from 'partita/orm';
import { Route } from 'partita/routing';
import type { Category } from '../Entity/Category.ts';
import type { Post } from '../Entity/Post.ts';
import type { Tag } from '../Entity/Tag.ts';
import { CommentType } from '../Form/CommentType.ts';
import type { PostRepository } from '../Repository/PostRepository.ts';
import { BlogController } from './BlogController.ts';

const MAX_SEARCH_WORDS = 12;

/** The lists of posts, and the page of one. */
export class PostController extends BlogController {
  constructor(
    protected readonly posts: PostRepository,
    @Autowire('%blog.posts_per_page%') private readonly postsPerPage: number,
  ) {
    super();
  }

  @Route('/{page<\\d+>?1}', { name: 'blog_index', methods: ['GET'] })
  index(page: number): Promise<Response> {
    return this.list(this.posts.published(), page, { link: {} });
  }

  @Route('/tag/{slug}/{page<\\d+>?1}', { name: 'blog_tag', methods: ['GET'] })
  tagged(tag: Tag, page: number): Promise<Response> {
    return this.list(this.posts.taggedWith(tag), page, { tag, link: { slug: tag.slug } });
  }

  @Route('/category/{slug}/{page<\\d+>?1}', { name: 'blog_category', methods: ['GET'] })
  category(category: Category, page: number): Promise<Response> {
    return this.list(this.posts.inCategory(category), page, { category, link: { slug: category.slug } });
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
  async show(post: Post): Promise<Response> {
    await this.assertVisible(post);
    // A form would start a session for each visitor who only reads.
    const form = (await this.isGranted('BLOG_COMMENT')) ? await this.createForm(CommentType) : null;
    return this.render('@Blog/post/show.html.twig', { post, form });
  }

  private async list(query: QueryBuilder<Post>, page: number, context: Record<string, unknown>): Promise<Response> {
    const posts = await this.pageOf(query, page, this.postsPerPage);
    return this.render('@Blog/post/index.html.twig', { ...context, posts });
  }
}
