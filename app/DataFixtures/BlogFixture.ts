import { Category, Tag } from 'partita/blog-bundle';
import { Fixture } from 'partita/doctrine-bundle';
import type { EntityManager } from 'partita/orm';
import { Comment } from '../Entity/Comment.ts';
import { Post } from '../Entity/Post.ts';
import { User } from '../Entity/User.ts';
import { POSTS } from './posts.ts';

const DAY = 24 * 60 * 60 * 1000;

function slugOf(text: string): string {
  return (text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase().match(/\w+/g) ?? []).join('-');
}

function byName<T>(names: readonly string[], create: (name: string) => T): Map<string, T> {
  return new Map([...new Set(names)].map((name) => [name, create(name)]));
}

export class BlogFixture extends Fixture {
  load(manager: EntityManager): void {
    const authors = ['Editor', 'Author'].map((role) =>
      Object.assign(new User(), { email: `${role.toLowerCase()}@example.com`, displayName: `Demo ${role}` }),
    );
    const categories = byName(
      POSTS.map(({ category }) => category),
      (name) => Object.assign(new Category(), { name, slug: slugOf(name) }),
    );
    const tags = byName(
      POSTS.flatMap((post) => post.tags),
      (name) => Object.assign(new Tag(), { name }),
    );
    [...authors, ...categories.values()].forEach((entity) => manager.persist(entity));

    POSTS.forEach(({ category, tags: names, ...fields }, position) => {
      const post = Object.assign(new Post(), fields, {
        slug: slugOf(fields.title),
        publishedAt: new Date(Date.now() - (position * 3 + 1) * DAY),
        author: authors[position % 2],
        category: categories.get(category),
      });
      names.forEach((name) => post.tags.add(tags.get(name)!));
      if (post.featured) {
        const content = 'This is a sample comment.';
        post.comments.add(Object.assign(new Comment(), { author: authors[(position + 1) % 2], content }));
      }
      manager.persist(post);
    });
  }
}
