import { Route } from 'partita/routing';
import { JsonResponse } from 'partita/http-foundation';
import type { Post } from '../Entity/Post.ts';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';

export class PostController {
  @Route('/{author}/{title}', { name: 'post' })
  show(author: AuthorInterface, post: Post): JsonResponse {
    return new JsonResponse([author.constructor.name, author.name, post.constructor.name, post.title]);
  }
}
