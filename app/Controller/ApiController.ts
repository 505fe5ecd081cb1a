import { MapQueryParameter, Route } from 'partita';
import type { Post, PostRepository } from 'partita/blog-bundle';
import { Cache } from 'partita/http-cache';
import { type Page, paginate } from 'partita/orm';
import { Serialize } from 'partita/serializer';

export class ApiController {
  constructor(private readonly posts: PostRepository) {}

  @Route('/api/posts', { name: 'api_posts', methods: ['GET'], format: 'json' })
  @Cache({ sharedMaxAge: 60, maxAge: 0, tags: ['blog'] })
  @Serialize({ groups: ['post'] })
  list(@MapQueryParameter() page: number = 1): Promise<Page<Post>> {
    return paginate(this.posts.published(), page, 20);
  }
}
