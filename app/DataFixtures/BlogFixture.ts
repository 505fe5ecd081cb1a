import { Category, type TagRepository } from 'partita/blog-bundle';
import { Fixture } from 'partita/doctrine-bundle';
import type { EntityManager } from 'partita/orm';
import { Comment } from '../Entity/Comment.ts';
import { Post } from '../Entity/Post.ts';
import { User } from '../Entity/User.ts';
import { POSTS } from './posts.ts';
import { UserFixture } from './UserFixture.ts';

const DAY = 24 * 60 * 60 * 1000;

export class BlogFixture extends Fixture {
  constructor(private readonly tags: TagRepository) {
    super();
  }

  override getDependencies(): Array<typeof UserFixture> {
    return [UserFixture];
  }

  async load(manager: EntityManager): Promise<void> {
    const authors = ['editor@example.com', 'author@example.com'].map((email) => this.getReference(email, User));
    const tags = await this.tags.findOrCreate(POSTS.flatMap((post) => post.tags));
    const categories = [...new Set(POSTS.map(({ category }) => category))].map((name) =>
      Object.assign(new Category(), { name }),
    );
    manager.persist(...categories);

    POSTS.forEach((sample, position) => {
      const post = Object.assign(new Post(), sample, {
        publishedAt: new Date(Date.now() - (position * 3 + 1) * DAY),
        author: authors[position % 2],
        category: categories.find(({ name }) => name === sample.category),
        tags: tags.filter(({ name }) => sample.tags.includes(name)),
      });
      if (post.featured) {
        const content = 'This is a sample comment.';
        post.comments.add(Object.assign(new Comment(), { author: authors[(position + 1) % 2], content }));
      }
      manager.persist(post);
    });
  }
}
