import { createServer } from 'node:http';
import express from 'express';
import { listen } from './announce.ts';
import { item, RESOURCES } from './resources.ts';

const app = express().disable('x-powered-by').disable('etag');
for (const resource of RESOURCES) {
  app.get(`/api/${resource}/:id`, (request, response) => void response.json(item(resource, Number(request.params.id))));
}
listen(createServer(app));
