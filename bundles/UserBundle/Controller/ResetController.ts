import { EmailType, type FormFactory } from 'partita/form';
import type { Request, Response } from 'partita/http-foundation';
import { Route } from 'partita/routing';
import type { Translator } from 'partita/translation';
import type { PasswordReset } from '../Account/PasswordReset.ts';
import { UNMAPPED_EMAIL } from '../Form/fields.ts';
import { NewPasswordType } from '../Form/NewPasswordType.ts';
import type { Attempts } from '../Security/Attempts.ts';
import type { OpenedLinks } from '../Token/OpenedLinks.ts';
import { UserPageController } from './UserPageController.ts';

export class ResetController extends UserPageController {
  constructor(
    translator: Translator,
    forms: FormFactory,
    private readonly resets: PasswordReset,
    private readonly attempts: Attempts,
    private readonly links: OpenedLinks,
  ) {
    super(translator, forms);
  }

  @Route('/reset-password', { name: 'user_reset_request', methods: ['GET', 'POST'] })
  async ask(request: Request): Promise<Response> {
    const form = await this.createNamedForm('user_reset_request').add('email', EmailType, UNMAPPED_EMAIL).getForm();
    await form.handleRequest(request);
    const email = form.get('email').data as string;
    if (form.isValid && (await this.attempts.mayMail(form, request, email))) {
      await this.resets.request(request, email);
      return this.redirectToRoute('user_check_mail');
    }
    return this.render('@User/reset_request.html.twig', { form });
  }

  /** It does not log in, so that a link cannot pass by whatever else the login asks for. */
  @Route('/reset-password/new', { name: 'user_reset', methods: ['GET', 'POST'] })
  async reset(request: Request): Promise<Response> {
    const redirect = this.links.accept(request, 'password_reset', 'user_reset');
    const token = redirect ? null : await this.links.find(request, 'password_reset');
    if (token === null) {
      return redirect ?? this.renderDeadLink('password_reset');
    }
    const form = await this.createNamedForm('user_reset', this.links.formOptionsOf(token))
      .add('newPassword', NewPasswordType)
      .getForm();
    await form.handleRequest(request);
    if (!form.isValid) {
      return this.render('@User/reset.html.twig', { form, email: token.email });
    }
    return (await this.resets.reset(token, form.get('newPassword').data as string))
      ? this.redirectWithFlash('user_login', 'flash.password_reset')
      : this.renderDeadLink('password_reset');
  }
}
