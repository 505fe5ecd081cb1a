import { NestFactory } from '@nestjs/core';
import type { NestExpressApplication } from '@nestjs/platform-express';
import { announce } from '../announce.ts';

export async function serveOnExpress(module: new () => object): Promise<void> {
  const app = await NestFactory.create<NestExpressApplication>(module, { logger: ['error'], bodyParser: false });
  app.disable('x-powered-by').disable('etag');
  announce(await app.listen(0, '127.0.0.1'));
}
