import { dynamic } from 'partita/config';
import { RateLimiter } from 'partita/rate-limiter';
import { z } from 'zod';
import { checkedBy, count, methods, name, place, hostPattern, pathPattern, serviceId, switchable } from './common.ts';

const handlers = {
  success_handler: serviceId.optional().describe('A service that implements AuthenticationSuccessHandlerInterface.'),
  failure_handler: serviceId.optional().describe('A service that implements AuthenticationFailureHandlerInterface.'),
};

const realm = z.string().regex(/^[ -~]+$/, 'a realm is sent in a header, so it must be plain ASCII');

const formLogin = switchable({
  login_path: place.default('/login').describe('The page with the form. Each place is a path or the name of a route.'),
  check_path: place.optional().describe('Where the form is posted. By default login_path.'),
  failure_path: place.optional().describe('By default login_path.'),
  username_parameter: z.string().default('_username'),
  password_parameter: z.string().default('_password'),
  enable_csrf: z.boolean().default(true),
  csrf_parameter: z.string().default('_csrf_token'),
  csrf_token_id: z.string().default('authenticate'),
  default_target_path: place.default('/').describe('Where a login leads when no other page was asked for.'),
  always_use_default_target_path: z
    .boolean()
    .default(false)
    .describe('Ignores the posted target and the page that was asked for.'),
  target_path_parameter: z
    .string()
    .default('_target_path')
    .describe('The field that says where to go after the login.'),
  ...handlers,
});

const jsonLogin = switchable({
  check_path: place.default('/login'),
  username_path: z.string().default('username').describe('Dots lead into nested objects.'),
  password_path: z.string().default('password'),
  ...handlers,
});

const accessToken = switchable({
  token_handler: serviceId.describe('A service that implements AccessTokenHandlerInterface.'),
  token_extractors: z
    .preprocess(
      (value) => (typeof value === 'string' ? [value] : value),
      z.array(z.enum(['header', 'query_string'])).min(1),
    )
    .default(['header'])
    .describe('Where the token is read from. A query string ends up in logs.'),
  realm: realm.default('api'),
  ...handlers,
});

const rememberMe = switchable({
  name: name.default('REMEMBERME'),
  secret: z.string().optional().describe('Signs the cookies, along with framework.secret. A new one ends them all.'),
  lifetime: count.default(2_592_000).describe('Seconds.'),
  always_remember_me: z.boolean().default(false).describe('Sets the cookie at every login, without the checkbox.'),
  remember_me_parameter: z.string().default('_remember_me'),
  path: z.string().default('/'),
  domain: z.string().optional(),
  secure: z
    .union([z.literal('auto'), dynamic(z.boolean())])
    .default('auto')
    .describe('"auto" sets Secure on HTTPS requests.'),
  httponly: z.boolean().default(true),
  samesite: z.enum(['lax', 'strict', 'none']).default('lax'),
});

const logout = switchable({
  path: place.default('/logout'),
  target: place.default('/').describe('Where a logout leads.'),
  invalidate_session: z.boolean().default(true).describe('With false, the session keeps its other data.'),
  enable_csrf: z.boolean().default(false).describe('Without it, a request that another site caused is refused.'),
  csrf_parameter: z.string().default('_csrf_token'),
  csrf_token_id: z.string().default('logout'),
  delete_cookies: z
    .union([
      z.array(z.string()),
      z.record(z.string(), z.object({ path: z.string().optional(), domain: z.string().optional() })),
    ])
    .default([])
    .describe('Further cookies to clear: their names, or each with its path and domain.'),
});

const loginThrottling = switchable({
  max_attempts: z.int().positive().default(5).describe('Failures for one name from one address.'),
  max_attempts_per_ip: z.int().positive().optional().describe('Failures from one address. By default five times that.'),
  interval: z
    .union([z.int(), z.string()])
    .superRefine(checkedBy((interval) => new RateLimiter({ name: 'login_throttling', limit: 1, interval })))
    .default('1 minute')
    .describe('The time over which failures are counted.'),
});

const switchUser = switchable({
  parameter: name
    .or(z.string().regex(/^_[\w.-]+$/))
    .default('_switch_user')
    .describe('The query parameter that names the other user, or _exit.'),
  role: z
    .string()
    .default('ROLE_ALLOWED_TO_SWITCH')
    .describe('What a user needs to become another. A voter gets the other user as its subject.'),
  target_route: place.optional().describe('Where to go after a switch. By default the same page.'),
});

export const firewall = z.object({
  pattern: pathPattern.optional().describe('A regular expression for the decoded path. By default every path.'),
  host: hostPattern.optional().describe('A regular expression for the host, in any case.'),
  methods: methods.optional(),
  security: z.boolean().default(true).describe('With false there is no user, and no access rule applies.'),
  stateless: z.boolean().default(false).describe('Keeps no login in the session.'),
  lazy: z
    .literal(true, 'a firewall is always lazy. Remove the key')
    .optional()
    .describe('Only states what always holds: the user is loaded when it is first asked for.'),
  context: name.optional().describe('Firewalls with the same context share a login.'),
  provider: z.string().optional().describe('By default the only one.'),
  user_checker: serviceId.optional().describe('A service that implements UserCheckerInterface.'),
  entry_point: serviceId.optional().describe('The authenticator or service that asks for credentials.'),
  access_denied_handler: serviceId.optional().describe('A service that implements AccessDeniedHandlerInterface.'),
  custom_authenticators: z
    .array(serviceId)
    .default([])
    .describe('Services that implement AuthenticatorInterface. They are asked first.'),
  form_login: formLogin.optional(),
  json_login: jsonLogin.optional(),
  http_basic: switchable({ realm: realm.default('Secured area'), ...handlers }).optional(),
  access_token: accessToken.optional(),
  remember_me: rememberMe.optional(),
  logout: logout.optional(),
  login_throttling: loginThrottling.prefault({}),
  switch_user: switchUser.optional(),
});

export type FirewallConfig = z.output<typeof firewall>;
