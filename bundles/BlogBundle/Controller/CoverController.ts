import type { Response } from 'partita/http-foundation';
import { Route } from 'partita/routing';
import { COVER_NAME, type CoverStorage } from '../Cover/CoverStorage.ts';

export class CoverController {
  constructor(private readonly covers: CoverStorage) {}

  @Route('/covers/{name}', { name: 'blog_cover', methods: ['GET'], requirements: { name: COVER_NAME } })
  show(name: string): Response {
    return this.covers.respond(name);
  }
}
