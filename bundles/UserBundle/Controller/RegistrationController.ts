import { EmailType, type FormFactory, PasswordType } from 'partita/form';
import type { Request, Response } from 'partita/http-foundation';
import { Route } from 'partita/routing';
import { AuthenticationError, type Security } from 'partita/security';
import type { Translator } from 'partita/translation';
import type { Registration } from '../Account/Registration.ts';
import { CURRENT_PASSWORD, UNMAPPED_EMAIL } from '../Form/fields.ts';
import { RegistrationType } from '../Form/RegistrationType.ts';
import type { UserRepository } from '../Repository/UserRepository.ts';
import type { Attempts } from '../Security/Attempts.ts';
import type { OpenedLinks } from '../Token/OpenedLinks.ts';
import { UserPageController } from './UserPageController.ts';

export class RegistrationController extends UserPageController {
  constructor(
    translator: Translator,
    forms: FormFactory,
    private readonly registration: Registration,
    private readonly attempts: Attempts,
    private readonly links: OpenedLinks,
    private readonly allowsRegistration: boolean,
    private readonly targetRoute: string,
  ) {
    super(translator, forms);
  }

  @Route('/register', { name: 'user_register', methods: ['GET', 'POST'] })
  async register(request: Request, users: UserRepository): Promise<Response> {
    if (!this.allowsRegistration) {
      throw this.createNotFoundException();
    }
    const user = users.create();
    const form = await this.createForm(RegistrationType, user);
    await form.handleRequest(request);
    if (form.isValid && (await this.attempts.mayMail(form, request, user.email))) {
      await this.registration.register(request, user, form.get('newPassword').data as string);
      return this.redirectToRoute('user_check_mail');
    }
    return this.render('@User/register.html.twig', { form });
  }

  @Route('/register/resend', { name: 'user_resend', methods: ['GET', 'POST'] })
  async resend(request: Request): Promise<Response> {
    const form = await this.createNamedForm('user_resend').add('email', EmailType, UNMAPPED_EMAIL).getForm();
    await form.handleRequest(request);
    const email = form.get('email').data as string;
    if (form.isValid && (await this.attempts.mayMail(form, request, email))) {
      await this.registration.resend(request, email);
      return this.redirectToRoute('user_check_mail');
    }
    return this.render('@User/resend.html.twig', { form });
  }

  @Route('/check-mail', { name: 'user_check_mail', methods: ['GET'] })
  checkMail(): Promise<Response> {
    return this.render('@User/check_mail.html.twig');
  }

  /** It asks for the password, or the owner of an address could open an account that a stranger has made and can enter. */
  @Route('/register/confirm', { name: 'user_confirm', methods: ['GET', 'POST'] })
  async confirm(request: Request, security: Security): Promise<Response> {
    const redirect = this.links.accept(request, 'confirmation', 'user_confirm');
    const token = redirect ? null : await this.links.find(request, 'confirmation');
    if (token === null) {
      return redirect ?? this.renderDeadLink('confirmation');
    }
    const form = await this.createNamedForm('user_confirm', this.links.formOptionsOf(token))
      .add('password', PasswordType, { ...CURRENT_PASSWORD, label: 'field.password' })
      .getForm();
    await form.handleRequest(request);
    if (!form.isValid || !(await this.attempts.isPasswordIn(form.get('password'), token.user))) {
      return this.render('@User/confirm.html.twig', { form, email: token.email });
    }
    if (!(await this.registration.confirm(token))) {
      return this.renderDeadLink('confirmation');
    }
    try {
      await security.login(token.user);
    } catch (error) {
      // The application's own checker may want more, such as an approval. The login page tells what.
      if (error instanceof AuthenticationError) {
        return this.redirectWithFlash('user_login', 'flash.confirmed');
      }
      throw error;
    }
    return this.redirectWithFlash(this.targetRoute, 'flash.confirmed');
  }
}
