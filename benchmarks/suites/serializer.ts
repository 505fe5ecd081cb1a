import { Expose, restrictToOptIn, Serializer } from 'partita/serializer';
import type { Benchmark } from '../harness/Benchmark.ts';

class Post {
  @Expose() id: number;
  @Expose() title: string;
  @Expose() publishedAt = new Date(0);
  editKey = 'secret';

  constructor(id: number) {
    this.id = id;
    this.title = `A title, part ${id}`;
  }
}
restrictToOptIn(Post);

const message = { message: 'Hello, World!' };
const posts = Array.from({ length: 100 }, (_, id) => new Post(id));
const rows = posts.map(({ id, title }) => ({
  id,
  title,
  tags: ['a', 'b'],
  author: { id: 1, name: 'Al' },
  draft: false,
}));

export default {
  description: 'writing a small object, 100 plain rows and 100 entities, against JSON.stringify',
  setUp() {
    const serializer = new Serializer();
    return {
      message: { partita: () => serializer.serializeAsync(message), stringify: () => JSON.stringify(message) },
      rows: { partita: () => serializer.serializeAsync(rows), stringify: () => JSON.stringify(rows) },
      entities: {
        partita: () => serializer.serializeAsync(posts),
        stringify: () => JSON.stringify(posts.map(({ id, title, publishedAt }) => ({ id, title, publishedAt }))),
      },
    };
  },
} satisfies Benchmark;
