import { Autowire } from 'partita/dependency-injection';
import { Controller } from 'partita/framework-bundle';
import { Cache } from 'partita/http-cache';
import { Response } from 'partita/http-foundation';
import { Route } from 'partita/routing';
import type { PostRepository } from '../Repository/PostRepository.ts';

/** XML has no way to write these, and one of them makes a reader refuse the whole feed. */
const NOT_XML = /[^\t\n\r\u0020-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export class FeedController extends Controller {
  constructor(
    private readonly posts: PostRepository,
    @Autowire('%blog.posts_in_feed%') private readonly size: number,
    @Autowire('%blog.cache_lifetime%') private readonly lifetime: number,
  ) {
    super();
  }

  @Route('/feed.atom', { name: 'blog_feed', methods: ['GET'] })
  @Cache({ tags: ['blog'] })
  async show(): Promise<Response> {
    const posts = await this.posts.published().setMaxResults(this.size).getQuery().getResult();
    const updatedAt = new Date(Math.max(0, ...posts.flatMap((post) => [+post.publishedAt, +post.updatedAt])));
    const xml = await this.renderView('@Blog/feed.xml.twig', { posts, updatedAt });
    const headers = { 'Content-Type': 'application/atom+xml; charset=utf-8' };
    return new Response(xml.replace(NOT_XML, '\uFFFD'), 200, headers).setSharedMaxAge(this.lifetime).setMaxAge(0);
  }
}
