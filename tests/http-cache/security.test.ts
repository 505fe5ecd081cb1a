import { Response } from 'partita/http-foundation';
import { SecurityBundle } from 'partita/security-bundle';
import { TwigBundle } from 'partita/twig-bundle';
import { expect, test } from 'vitest';
import { bodies, useSite } from './site.ts';

const password = '$2b$04$nW2XFciCo2u9j.oqXiwwJOHxEmmSWgcplye/AaiDiYZC7pUat1WEe';
const security = {
  password_hashers: { default: { memory_cost: 8, time_cost: 1 } },
  providers: { staff: { memory: { users: { ann: { password, roles: 'ROLE_USER' }, bo: { password } } } } },
  firewalls: { main: { stateless: true, http_basic: {} } },
  access_control: [{ path: '^/members', roles: 'ROLE_USER' }],
};
const site = useSite(
  { http_cache: { enabled: true, default_ttl: 60 } },
  { security, bundles: [new TwigBundle(), new SecurityBundle()] },
);
const as = (user) => ({ authorization: `Basic ${btoa(`${user}:secret`)}` });
const WHO = `{{ app.user ? app.user.userIdentifier : 'nobody' }}`;

test('a page that asks for the user is not shared, though it says public and no session is used', async () => {
  const page = site.template(WHO, 'public, max-age=60');
  expect(await bodies(page, {}, as('ann'), { ...as('bo'), 'if-none-match': '"a"' }, {})).toBe('nobody ann bo nobody');
});

test('a page behind an access rule is not shared', async () => {
  const page = site.page(() => new Response('inside').setSharedMaxAge(60), 'members');
  expect((await page.get(as('ann'))).text).toBe('inside');
  expect([(await page.get()).status, (await page.get(as('bo'))).status]).toEqual([401, 403]);
});

test('a shared page shows each visitor their own user in a fragment', async () => {
  const page = site.template(
    `{{ render_esi('${site.template(WHO, 'public, max-age=60').url}') }}`,
    'public, max-age=60',
  );
  expect(await bodies(page, {}, as('ann'), as('bo'), {})).toBe('nobody ann bo nobody');
  expect(page.calls).toHaveLength(1);
});
