import { NestFactory } from '@nestjs/core';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { announce } from './announce.ts';
import { ApiModule } from './nest/ApiModule.ts';

const app = await NestFactory.create(ApiModule, new FastifyAdapter(), { logger: ['error'], bodyParser: false });
await app.listen(0, '127.0.0.1');
announce(app.getHttpServer());
