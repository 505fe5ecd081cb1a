import { Response, type SessionManager } from '../../http-foundation/index.ts';
import type { Kernel } from '../../http-kernel/index.ts';
import { runInScope, Scope } from '../../scope/index.ts';
import type { Security, UserInterface } from '../../security/index.ts';
import { serviceOf } from '../serviceOf.ts';
import { TestingError } from '../TestingError.ts';
import type { CookieJar } from './CookieJar.ts';
import { createRequest } from './exchange.ts';

/** Logs a user into the session of a cookie jar. In a test's scope, the user's relations can still be loaded. */
export async function logIn(
  kernel: Kernel,
  cookies: CookieJar,
  url: URL,
  user: UserInterface,
  firewall: string | undefined,
): Promise<void> {
  if (Scope.current === undefined) {
    return runInScope(() => logIn(kernel, cookies, url, user, firewall));
  }
  if (typeof user?.userIdentifier !== 'string') {
    throw new TestingError('login_failed', `loginAs() takes a user object, and was given ${String(user)}.`);
  }
  const security = await serviceOf<Security>(kernel, 'security', 'Register SecurityBundle.');
  const sessions = await serviceOf<SessionManager>(kernel, 'session.manager', 'Turn on "framework.session".');
  const request = await createRequest(kernel, url, { headers: cookies.headersFor(url) });
  const response = new Response();
  sessions.attach(request);
  await security.login(user, { request, firewall });
  await sessions.commit(request, response);
  const headers = response.prepare(request).headers.getAll('set-cookie');
  if (headers.length === 0) {
    throw new TestingError(
      'login_failed',
      'The firewall keeps no login in the session. Name another with the option "firewall", or send credentials in "headers".',
    );
  }
  headers.forEach((header) => cookies.store(header, url));
}
