import { PasswordHasher } from 'partita/security';
import { SecurityBundle } from 'partita/security-bundle';
import { TwigBundle } from 'partita/twig-bundle';
import { createProject } from '../../support/project.ts';
import { Browser } from './Browser.ts';

const FILES = {
  'config/config.yml': `
    imports: [{ resource: security.yml }]
    framework:
      secret: not-a-secret-for-tests
      http_method_override: true
      session: { dsn: 'memory://' }
      router: { resource: config/routing.yml }
      enabled_locales: [en, fr, de, es]
      set_locale_from_accept_language: true
      rate_limiter:
        limiters:
          search: { limit: 2, interval: 1 hour }
    services:
      App\\: { resource: ../app }
      App\\Confirmed: { tags: [security.user_checker] }
  `,
  'config/routing.yml': `
    app: { resource: ../app/Controller }
  `,
  'config/security.yml': `
    security:
      password_hashers:
        default: { memory_cost: 8, time_cost: 1 }
      providers:
        accounts: { id: App\\Accounts }
        staff:
          memory:
            users:
              root: { password: '%env(ROOT_HASH)%', roles: ROLE_ADMIN }
              gone: { password: '%env(ROOT_HASH)%', enabled: false }
        all: { chain: { providers: [staff, accounts] } }
      role_hierarchy:
        ROLE_ADMIN: [ROLE_EDITOR, ROLE_ALLOWED_TO_SWITCH]
        ROLE_EDITOR: ROLE_USER
      firewalls:
        open: { pattern: ^/admin/health, security: false }
        api:
          pattern: ^/api/
          stateless: true
          provider: all
          user_checker: App\\Checker
          custom_authenticators: [App\\KeyAuthenticator]
          http_basic: { realm: The "API" }
          access_token: { token_handler: App\\Tokens }
          switch_user: { parameter: X-Switch-User }
        shop:
          pattern: ^/shop/
          provider: accounts
          access_denied_handler: App\\Handlers
          form_login:
            login_path: /shop/login
            username_parameter: login[name]
            password_parameter: login[password]
            enable_csrf: false
            failure_path: /shop/sorry
            default_target_path: /shop/me
            always_use_default_target_path: true
          json_login: { check_path: /shop/login, username_path: user.name, success_handler: App\\Handlers, failure_handler: App\\Handlers }
          logout: { path: /shop/logout, enable_csrf: true, invalidate_session: false, target: me, delete_cookies: [basket] }
          remember_me: { name: SHOP, always_remember_me: true, path: /shop }
          login_throttling: false
        main:
          provider: all
          user_checker: App\\Checker
          form_login: { login_path: login }
          json_login: { check_path: /session }
          logout: { delete_cookies: { hint: { path: /help } } }
          remember_me: { lifetime: 3600 }
          switch_user: true
      access_control:
        - { path: ^/admin/public$, roles: PUBLIC_ACCESS }
        - { path: ^/admin(/|$), roles: ROLE_ADMIN }
        - { path: ^/café/.*/edit$, roles: ROLE_ADMIN }
        - { path: ^/reports$, methods: [get, DELETE], roles: [ROLE_ADMIN, ROLE_AUDITOR] }
        - { path: ^/internal, ips: '192.0.2.0/24, ::1', roles: PUBLIC_ACCESS }
        - { path: ^/internal, allow_if: "user?.userIdentifier == 'root' and request.query.has('really')" }
        - { host: ^staff\\.example\\.com$, port: 80, roles: ROLE_ADMIN }
        - { route: named, roles: ROLE_ADMIN }
        - { path: ^/checkout, requires_channel: https }
        - { path: ^/(api|shop)/admin, roles: ROLE_ADMIN }
        - { path: ^/api/me, roles: IS_AUTHENTICATED }
  `,
  'app/Account.ts': `
    export class Account {
      userIdentifier!: string;
      roles: string[] = [];
      password: string | null = null;
      securityStamp = 0;
      state = 'active';
    }
  `,
  'app/Accounts.ts': `
    import type { Security } from 'partita/security';
    import { Account } from './Account.ts';

    export class Accounts {
      rows = new Map<string, object>();
      loads = 0;

      constructor(private readonly security: Security) {}

      async loadUserByIdentifier(name: string) {
        this.loads++;
        await this.security.getUser();
        return this.rows.has(name) ? Object.assign(new Account(), this.rows.get(name)) : null;
      }

      upgradePassword(user: Account, password: string) {
        user.password = password;
        this.rows.set(user.userIdentifier, { ...user });
      }
    }
  `,
  'app/Checker.ts': `
    import { AccountStatusError } from 'partita/security';

    export class Checker {
      checkPreAuth(user: any) {
        if (user.state === 'deleted') throw new AccountStatusError('This account was deleted.');
      }

      checkPostAuth(user: any) {
        if (user.state === 'banned') throw new AccountStatusError('Banned until %day%.', { '%day%': 'Monday' });
      }
    }
  `,
  'app/Confirmed.ts': `
    import { AccountStatusError } from 'partita/security';

    export class Confirmed {
      checkPostAuth(user: any) {
        if (user.state === 'unconfirmed') throw new AccountStatusError('Confirm your address.');
      }
    }
  `,
  'app/Tokens.ts': `
    export class Tokens {
      getUserBadgeFrom(token: string) {
        return token.startsWith('for-') ? { identifier: token.slice(4), attributes: { scopes: ['read'] } } : null;
      }
    }
  `,
  'app/KeyAuthenticator.ts': `
    import { InMemoryUser } from 'partita/security';

    export class KeyAuthenticator {
      async supports(request: any) {
        return request.headers.has('x-key');
      }

      authenticate(request: any) {
        const key = request.headers.get('x-key');
        return {
          identifier: 'robot',
          loadUser: (name: string) => new InMemoryUser(name, ['ROLE_ROBOT']),
          credentials: key === 'forgotten' ? { password: undefined } : () => key === 'right',
        };
      }
    }
  `,
  'app/Handlers.ts': `
    import { Response } from 'partita/http-foundation';

    export class Handlers {
      onAuthenticationSuccess(_request: any, token: any) { return new Response('Welcome, ' + token.user.userIdentifier); }
      onAuthenticationFailure(_request: any, error: any) { return new Response(error.message, 418); }
      handle(_request: any, error: any) { return new Response('You lack ' + error.attribute, 403); }
    }
  `,
  'app/NoteVoter.ts': `
    import { type AccessDecisionManager, type Token, Voter } from 'partita/security';

    export class NoteVoter extends Voter<string> {
      constructor(private readonly decisions: AccessDecisionManager) { super(); }

      protected supports(attribute: string): boolean { return attribute === 'EDIT'; }

      protected async voteOnAttribute(_attribute: string, owner: string, token: Token): Promise<boolean> {
        return token.user?.userIdentifier === owner || this.decisions.decide(token, 'ROLE_EDITOR');
      }
    }
  `,
  'app/Controller/SiteController.ts': `
    import { setTimeout as sleep } from 'node:timers/promises';
    import { Controller, MapQueryParameter, type Request, Response, Route } from 'partita';
    import { RateLimit } from 'partita/rate-limiter';
    import type { CsrfTokenManager } from 'partita/form';
    import {
      type AuthenticationUtils, CurrentUser, IsGranted, type Security, type UserInterface, type UserPasswordHasher,
    } from 'partita/security';
    import type { Translator } from 'partita/translation';
    import type { Account } from '../Account.ts';
    import type { Accounts } from '../Accounts.ts';

    export class SiteController extends Controller {
      constructor(private readonly security: Security, private readonly accounts: Accounts) { super(); }

      @Route('/login', { name: 'login' })
      async login(utils: AuthenticationUtils, csrf: CsrfTokenManager, translator: Translator) {
        const error = await utils.getLastAuthenticationError();
        return { error: error && translator.trans(error), name: await utils.getLastUsername(), token: await csrf.getToken('authenticate') };
      }

      @Route('/me', { name: 'me' })
      @Route('/api/me', { name: 'api_me' })
      @Route('/api/open', { name: 'api_open' })
      @Route('/shop/me', { name: 'shop_me' })
      @Route('/admin/health', { name: 'health' })
      async me() {
        const { user, isRemembered, originalToken, attributes } = await this.security.getToken();
        const data = { user: user?.userIdentifier ?? null, isRemembered, real: originalToken?.user?.userIdentifier, attributes };
        return this.json(data).setCache({ sharedMaxAge: 60 });
      }

      @Route('/plain')
      plain() { return new Response('plain').setCache({ sharedMaxAge: 60 }); }

      @Route('/admin', { name: 'admin' })
      @Route('/admin/public', { name: 'admin_public' })
      @Route('/admin/users/', { name: 'admin_users' })
      @Route('/admin/files/{path<.+>}', { name: 'admin_files' })
      @Route('/café/{name}/edit', { name: 'cafe' })
      @Route('/reports', { name: 'reports' })
      @Route('/internal', { name: 'internal' })
      @Route({ en: '/named', fr: '/nomme' }, { name: 'named' })
      @Route('/checkout', { name: 'checkout' })
      @Route('/api/admin', { name: 'api_admin' })
      @Route('/shop/admin', { name: 'shop_admin' })
      guarded() { return new Response('guarded', 200, { 'X-Reached': 'yes' }); }

      @Route('/notes/{owner}')
      @IsGranted('EDIT', 'owner')
      note(owner: string) { return { owner }; }

      @Route('/hidden')
      @IsGranted('ROLE_ADMIN', { statusCode: 404 })
      hidden() { return {}; }

      @Route('/number')
      @IsGranted('ROLE_EDITOR', { message: 'Editors only.', methods: ['GET'] })
      number(@MapQueryParameter() n: number) { return { n }; }

      @Route('/inbox/{owner}')
      @IsGranted({ expression: "is_fully_authenticated() and (args.owner == user.userIdentifier or is_granted('ROLE_ADMIN'))" })
      inbox(owner: string) { return { owner }; }

      @Route('/deny')
      async deny() {
        await this.denyAccessUnlessGranted('ROLE_EDITOR', null, 'Ask an editor.');
        return { user: (await this.getUser())!.userIdentifier, isAdmin: await this.isGranted('ROLE_ADMIN') };
      }

      @Route('/hopeful')
      hopeful() {
        return new Response(!this.isGranted('ROLE_ADMIN') ? 'for members' : 'for admins');
      }

      @Route('/careless')
      careless() {
        this.denyAccessUnlessGranted('ROLE_ADMIN');
        return new Response('for admins');
      }

      @Route('/account')
      account(@CurrentUser() account: Account) { return { user: account.userIdentifier }; }

      @Route('/greeting')
      greeting(user: UserInterface | null) { return { user: user && user.userIdentifier }; }

      @Route('/password', { methods: ['POST'] })
      async password(@CurrentUser() account: Account, hasher: UserPasswordHasher) {
        this.accounts.upgradePassword(account, await hasher.hashPassword(account, 'changed'));
        return {};
      }

      @Route('/register/{name}')
      async register(name: string, @MapQueryParameter() firewall?: string) {
        await this.security.login((await this.accounts.loadUserByIdentifier(name))!, { firewall, rememberMe: true });
        return this.me();
      }

      @Route('/leave')
      leave() { return this.security.logout(); }

      @Route('/cart')
      @Route('/shop/cart', { name: 'shop_cart' })
      async cart(request: Request) { return { items: await request.session.update<number>('cart', (n = 0) => n + 1) }; }

      @Route('/form')
      async form(request: Request, csrf: CsrfTokenManager) {
        const token = await csrf.getToken('note');
        await this.security.getUser();
        return { token, isValid: await csrf.isTokenValid('note', request.query.get('token')) };
      }

      @Route('/forward')
      forwarded() { return this.forward('App:Site:note', { owner: 'nobody' }); }

      @Route('/page/{name}')
      @Route('/shop/page/{name}', { name: 'shop_page' })
      @Route('/api/page/{name}', { name: 'api_page' })
      page(name: string) { return this.render(name + '.html.twig'); }

      @Route('/slow')
      async slow(@MapQueryParameter() wait: number) {
        await sleep(wait);
        const first = (await this.security.getUser())?.userIdentifier ?? 'nobody';
        await sleep(3 - wait);
        return new Response(first + ' ' + (await this.renderView('nested.html.twig')));
      }

      @Route('/search')
      @RateLimit('search', { key: 'user' })
      search() { return {}; }
    }
  `,
  'app/Resources/views/name.html.twig': `{{ app.user ? app.user.userIdentifier : 'nobody' }}`,
  'app/Resources/views/nested.html.twig': `{% include 'name.html.twig' %} {{ render('/page/name') }} {{ is_granted('ROLE_ADMIN') ? 'admin' : '-' }}`,
  'app/Resources/views/embed.html.twig': `{{ render('/%61dmin') }}`,
  'app/Resources/views/logout.html.twig': `{{ logout_path()|raw }}`,
  'app/Resources/views/rights.html.twig': `{{ [is_granted('EDIT', 'nobody'), is_granted({expression: "'ROLE_USER' in role_names"}), is_granted_for_user(app.user, 'ROLE_ADMIN'), is_granted('IS_IMPERSONATOR')]|json_encode|raw }}`,
  'app/Resources/views/switch.html.twig': `{{ impersonation_path('a&b')|raw }} {{ impersonation_exit_path('/me')|raw }}`,
};

export const hasher = new PasswordHasher({ memoryCost: 8, timeCost: 1 });

/** An application with every kind of firewall. `addUser` makes an account whose password is "secret". */
export async function startSite() {
  const project = createProject(FILES, { keep: true });
  const password = await hasher.hash('secret');
  const kernel = await project.boot({
    bundles: [new TwigBundle(), new SecurityBundle()],
    debug: false,
    env: { ROOT_HASH: password },
  });
  const accounts = await kernel.container.get('App\\Accounts');
  const dispatcher = await kernel.container.get('event_dispatcher');
  const site = {
    kernel,
    accounts,
    remove: project.remove,
    browser: () => new Browser(kernel),

    addUser(fields = {}) {
      const name = fields.userIdentifier ?? `user${accounts.rows.size}`;
      accounts.rows.set(name, { userIdentifier: name, password, roles: ['ROLE_USER'], ...fields });
      return name;
    },

    change: (name, fields) => Object.assign(accounts.rows.get(name), fields),

    async loggedIn(name = site.addUser(), fields = {}) {
      const browser = site.browser();
      await browser.logIn(name, 'secret', fields);
      return browser;
    },

    /** The events of that name that occur during `work`. */
    async record(name, work, listener = () => {}) {
      const events = [];
      const record = (event) => listener(event, events.push(event));
      dispatcher.addListener(name, record);
      await work().finally(() => dispatcher.removeListener(name, record));
      return events;
    },
  };
  return site;
}
