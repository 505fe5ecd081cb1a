import { type Request, Response } from 'partita/http-foundation';
import type { TemplateContext, Templates } from './Templates.ts';

/** Serves a route that has a `template` and no code. */
export class TemplateController {
  constructor(private readonly templates: Templates) {}

  async invoke(
    request: Request,
    template: string,
    context: TemplateContext = {},
    statusCode = 200,
    maxAge?: number,
    sharedAge?: number,
  ): Promise<Response> {
    const response = new Response(await this.templates.render(template, context), statusCode);
    const isPrivate = request.attributes.get<boolean>('private');
    const isCached = maxAge !== undefined || sharedAge !== undefined;
    return response.setCache({ maxAge, sharedMaxAge: sharedAge, private: isPrivate ?? (isCached ? false : undefined) });
  }
}
