import { Controller } from 'partita/framework-bundle';
import type { Response } from 'partita/http-foundation';
import { Route } from 'partita/routing';
import type { AuthenticationUtils } from 'partita/security';

export class LoginController extends Controller {
  constructor(
    private readonly utils: AuthenticationUtils,
    private readonly allowsRegistration: boolean,
    private readonly offersRememberMe: boolean,
  ) {
    super();
  }

  /** The firewall answers the POST. */
  @Route('/login', { name: 'user_login', methods: ['GET', 'POST'] })
  async login(): Promise<Response> {
    return this.render('@User/login.html.twig', {
      error: await this.utils.getLastAuthenticationError(),
      email: await this.utils.getLastUsername(),
      registration: this.allowsRegistration,
      remember_me: this.offersRememberMe,
    });
  }
}
