import { createServer } from 'node:http';
import { AppFactory } from '@adonisjs/application/factories';
import { ServerFactory } from '@adonisjs/http-server/factories';
import { listen } from './announce.ts';
import { item, RESOURCES } from './resources.ts';

// The server and its router alone: no middleware, no controller classes, no logging.
const app = new AppFactory().create(new URL('./', import.meta.url));
await app.init();
const server = new ServerFactory().merge({ app, config: { etag: false, generateRequestId: false } }).create();
server.use([]);
for (const resource of RESOURCES) {
  server.getRouter().get(`/api/${resource}/:id`, ({ params }) => item(resource, Number(params.id)));
}
await server.boot();
listen(createServer(server.handle.bind(server)));
