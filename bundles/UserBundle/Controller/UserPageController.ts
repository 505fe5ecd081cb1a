import type { FormDraft, FormFactory, GivenOptions } from 'partita/form';
import { Controller } from 'partita/framework-bundle';
import type { RedirectResponse, Response } from 'partita/http-foundation';
import type { Translator } from 'partita/translation';
import type { Purpose } from '../Token/Tokens.ts';

/** What the bundle's pages share. */
export abstract class UserPageController extends Controller {
  constructor(
    private readonly translator: Translator,
    private readonly forms: FormFactory,
  ) {
    super();
  }

  protected createNamedForm(name: string, options?: GivenOptions): FormDraft<Record<string, unknown>> {
    return this.forms.createNamedBuilder<Record<string, unknown>>(name, null, options);
  }

  protected redirectWithFlash(route: string, message: string, parameters = {}, type = 'success'): RedirectResponse {
    this.addFlash(type, this.translator.trans(message, parameters, 'UserBundle'));
    return this.redirectToRoute(route);
  }

  protected renderDeadLink(purpose: Purpose): Promise<Response> {
    return this.render('@User/dead_link.html.twig', { purpose }, { status: 410 });
  }
}
