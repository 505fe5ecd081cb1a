import type { EntityManager, Repository } from 'partita/orm';
import { Comment } from '../Entity/Comment.ts';
import { Post } from '../Entity/Post.ts';
import { Tag } from '../Entity/Tag.ts';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';
import type { PostRepository } from '../Repository/PostRepository.ts';

export class Newsroom {
  constructor(
    private readonly manager: EntityManager,
    readonly authors: Repository<AuthorInterface>,
    readonly posts: PostRepository,
  ) {}

  async publish(author: AuthorInterface, title: string): Promise<Post> {
    const post = Object.assign(this.manager.create(Post), { title, author });
    post.comments.add(Object.assign(this.manager.create(Comment), { text: 'First' }));
    post.tags.add(Object.assign(this.manager.create(Tag), { label: 'news' }));
    this.manager.persist(post);
    await this.manager.flush();
    return post;
  }
}
