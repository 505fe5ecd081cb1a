import { createServer } from 'node:http';
import { listen } from './announce.ts';
import { item, RESOURCES } from './resources.ts';

const known = new Set(RESOURCES);

listen(
  createServer((request, response) => {
    const [, api, resource, id] = request.url!.split('/');
    if (api !== 'api' || !known.has(resource)) {
      response.writeHead(404).end();
      return;
    }
    const body = JSON.stringify(item(resource, Number(id)));
    response
      .writeHead(200, { 'content-type': 'application/json', 'content-length': Buffer.byteLength(body) })
      .end(body);
  }),
);
