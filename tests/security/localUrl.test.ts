import * as fc from 'fast-check';
import { RedirectResponse, Request } from 'partita/http-foundation';
import { localUrl } from 'partita/security';
import { expect, test } from 'vitest';

const request = Request.create('https://shop.example/login');

test.each([
  ['/a?b=1#c', '/a?b=1#c'],
  ['https://shop.example/café', '/caf%C3%A9'],
  ['HTTPS://SHOP.example:443', '/'],
  ['http://shop.example/', undefined],
  ['https://shop.example@other.example/', undefined],
  ['https://shop.example.other.example/', undefined],
  ['https://shop.example//other.example', undefined],
  ['javascript:alert(1)', undefined],
  ['relative', undefined],
  [['/a'], undefined],
])('%s gives %s', (given, expected) => {
  expect(localUrl(request, given)).toBe(expected);
});

test('whatever is accepted stays on this site when a browser follows it', async () => {
  const pieces = [
    '/',
    '/',
    '\\',
    '.',
    '..',
    '%2e',
    '%2f',
    '\t',
    '\r\n',
    ' ',
    '@',
    ':',
    '?',
    '#',
    'other.example',
    'https://shop.example',
    '\uD800',
  ];
  let accepted = 0;
  const property = fc.property(fc.array(fc.constantFrom(...pieces), { maxLength: 7 }), (parts) => {
    const url = localUrl(request, `/${parts.join('')}`);
    accepted += Number(url !== undefined);
    const location = new RedirectResponse(url ?? '/').headers.get('location');
    expect(new URL(location, request.uri).origin).toBe('https://shop.example');
  });
  await fc.assert(property, { seed: 8, numRuns: 3000 });
  expect(accepted).toBeGreaterThan(1000);
});
