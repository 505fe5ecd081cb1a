import { readFileSync } from 'node:fs';
import { EntityManager } from '@mikro-orm/core';
import { MikroOrmModule } from '@mikro-orm/nestjs';
import { Controller, Get, Module } from '@nestjs/common';
import Twig from 'twig';
import { ApiModule } from './nest/ApiModule.ts';
import { entities, Post } from './nest/entities.ts';
import { serveOnExpress } from './nest/serveOnExpress.ts';

const url = process.env.DATABASE_URL!;
const database = url.startsWith('sqlite:')
  ? { driver: (await import('@mikro-orm/sqlite')).SqliteDriver, dbName: url.slice('sqlite:///'.length) }
  : { driver: (await import('@mikro-orm/postgresql')).PostgreSqlDriver, clientUrl: url };

// Compiled once and rendered synchronously, which is faster than twig.js as a view engine.
const [, page] = ['layout.html.twig', 'posts.html.twig'].map((id) =>
  Twig.twig({
    id,
    data: readFileSync(`views/${id}`, 'utf8'),
    autoescape: true,
    allowInlineIncludes: true,
    rethrow: true,
  }),
);

@Controller()
class PostController {
  constructor(private readonly entityManager: EntityManager) {}

  @Get('posts')
  async index() {
    const options = { populate: ['author'], strategy: 'joined', orderBy: { id: 'desc' }, limit: 20 } as const;
    const posts = await this.entityManager.find<any>(Post, { published: true }, options as any);
    return String(page.render({ heading: 'Latest posts', posts }));
  }
}

@Module({ imports: [MikroOrmModule.forRoot({ ...database, entities }), ApiModule], controllers: [PostController] })
class BlogModule {}

await serveOnExpress(BlogModule);
