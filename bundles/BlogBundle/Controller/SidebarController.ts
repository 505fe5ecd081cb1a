import { Autowire } from 'partita/dependency-injection';
import { Controller } from 'partita/framework-bundle';
import { Cache } from 'partita/http-cache';
import type { Response } from 'partita/http-foundation';
import type { PostRepository } from '../Repository/PostRepository.ts';
import type { TagRepository } from '../Repository/TagRepository.ts';

/** The sidebar is the same for all visitors, so it must never ask for the user or the session. */
export class SidebarController extends Controller {
  constructor(
    private readonly posts: PostRepository,
    private readonly tags: TagRepository,
    @Autowire('%blog.posts_in_sidebar%') private readonly postCount: number,
    @Autowire('%blog.tags_in_sidebar%') private readonly tagCount: number,
    @Autowire('%blog.cache_lifetime%') private readonly lifetime: number,
  ) {
    super();
  }

  @Cache({ tags: ['blog'] })
  async show(): Promise<Response> {
    const response = await this.render('@Blog/sidebar.html.twig', {
      posts: await this.posts.findRecent(this.postCount),
      categories: await this.posts.countPerCategory(),
      tags: await this.tags.findPopular(this.tagCount),
    });
    return response.setSharedMaxAge(this.lifetime).setMaxAge(0);
  }
}
