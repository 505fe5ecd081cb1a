import type { EventDispatcher } from 'partita/event-dispatcher';
import { type Form, type FormFactory, PasswordType } from 'partita/form';
import type { Request, Response } from 'partita/http-foundation';
import type { EntityManager } from 'partita/orm';
import { Route } from 'partita/routing';
import { AccessDeniedError, CurrentUser } from 'partita/security';
import type { Translator } from 'partita/translation';
import type { Accounts } from '../Account/Accounts.ts';
import type { EmailChange } from '../Account/EmailChange.ts';
import type { User } from '../Entity/User.ts';
import { ProfileUpdatedEvent } from '../events.ts';
import { CURRENT_PASSWORD } from '../Form/fields.ts';
import { NewPasswordType } from '../Form/NewPasswordType.ts';
import { ProfileType } from '../Form/ProfileType.ts';
import type { UserMailer } from '../Mail/UserMailer.ts';
import type { Attempts } from '../Security/Attempts.ts';
import type { OpenedLinks } from '../Token/OpenedLinks.ts';
import { UserPageController } from './UserPageController.ts';

export class ProfileController extends UserPageController {
  constructor(
    translator: Translator,
    forms: FormFactory,
    private readonly emailChange: EmailChange,
    private readonly attempts: Attempts,
    private readonly links: OpenedLinks,
  ) {
    super(translator, forms);
  }

  @Route('/profile', { name: 'user_profile', methods: ['GET', 'POST'] })
  async edit(
    request: Request,
    @CurrentUser() user: User,
    manager: EntityManager,
    events: EventDispatcher,
  ): Promise<Response> {
    const form = await this.createForm(ProfileType, user);
    await form.handleRequest(request);
    const email = form.has('email') ? form.get('email').data : user.email;
    const isNewEmail = email !== user.email;
    if (!form.isValid || (isNewEmail && !(await this.mayChangeEmail(form, user, email)))) {
      return this.render('@User/profile.html.twig', { form, user });
    }
    await manager.flush();
    await events.dispatch(new ProfileUpdatedEvent(user));
    if (!isNewEmail) {
      return this.redirectWithFlash('user_profile', 'flash.profile_saved');
    }
    await this.emailChange.request(request, user, email);
    return this.redirectWithFlash('user_profile', 'flash.email_pending', { '%email%': email });
  }

  @Route('/profile/password', { name: 'user_change_password', methods: ['GET', 'POST'] })
  async changePassword(
    request: Request,
    @CurrentUser() user: User,
    accounts: Accounts,
    mailer: UserMailer,
  ): Promise<Response> {
    const form = await this.createNamedForm('user_change_password')
      .add('currentPassword', PasswordType, CURRENT_PASSWORD)
      .add('newPassword', NewPasswordType)
      .getForm();
    await form.handleRequest(request);
    if (!form.isValid || !(await this.attempts.isPasswordIn(form.get('currentPassword'), user))) {
      return this.render('@User/change_password.html.twig', { form, user });
    }
    await accounts.changePassword(user, form.get('newPassword').data as string, 'profile');
    await mailer.sendNotice('password_changed', user.email, { user });
    return this.redirectWithFlash('user_profile', 'flash.password_changed');
  }

  /**
   * Only the account that asked may confirm, or a click could give one's address to a stranger's account. The path lies
   * outside `/profile`, where an access rule would keep the URL with its token as the login's target.
   */
  @Route('/confirm-email', { name: 'user_confirm_email', methods: ['GET', 'POST'] })
  async confirmEmail(request: Request): Promise<Response> {
    const redirect = this.links.accept(request, 'email_change', 'user_confirm_email');
    const token = redirect ? null : await this.links.find(request, 'email_change');
    if (token === null) {
      return redirect ?? this.renderDeadLink('email_change');
    }
    if ((await this.getUser()) !== token.user) {
      throw new AccessDeniedError('This link is for another account. Log in to the one that asked for it.');
    }
    const form = await this.createNamedForm('user_confirm_email', this.links.formOptionsOf(token)).getForm();
    await form.handleRequest(request);
    const { email } = token;
    if (!form.isValid) {
      return this.render('@User/confirm_email.html.twig', { form, email });
    }
    switch (await this.emailChange.confirm(token)) {
      case 'done':
        return this.redirectWithFlash('user_profile', 'flash.email_changed', { '%email%': email });
      case 'taken':
        return this.redirectWithFlash('user_profile', 'error.email_taken', { '%email%': email }, 'error');
      case 'spent':
        return this.renderDeadLink('email_change');
    }
  }

  private async mayChangeEmail(form: Form<User>, user: User, email: string): Promise<boolean> {
    return (
      (await this.attempts.isPasswordIn(form.get('currentPassword'), user)) &&
      this.attempts.mayMail(form, this.request, email)
    );
  }
}
