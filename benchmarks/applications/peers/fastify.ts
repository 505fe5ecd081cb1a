import Fastify from 'fastify';
import { announce } from './announce.ts';
import { item, RESOURCES } from './resources.ts';

/** With a response schema Fastify compiles its own serializer. */
const properties = {
  id: { type: 'integer' },
  resource: { type: 'string' },
  title: { type: 'string' },
  available: { type: 'boolean' },
};
const schema = { response: { 200: { type: 'object', properties } } };

const app = Fastify({ logger: false });
for (const resource of RESOURCES) {
  app.get<{ Params: { id: string } }>(`/api/${resource}/:id`, { schema }, (request, reply) => {
    reply.send(item(resource, Number(request.params.id)));
  });
}
await app.listen({ port: 0, host: '127.0.0.1' });
announce(app.server);
