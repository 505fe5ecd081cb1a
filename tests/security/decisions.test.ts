import { AccessDecisionManager, InMemoryUser, RoleHierarchy, Token, Voter } from 'partita/security';
import { expect, test } from 'vitest';

const VOTES = { '+': true, '-': false, '0': undefined };
const ann = await Token.of(new InMemoryUser('ann', ['ROLE_A']));

function decide(votes, options) {
  const voters = Array.from(votes, (vote) => () => ({ vote: async () => VOTES[vote] }));
  return new AccessDecisionManager({ ...options, voters }).decide(ann, 'EDIT');
}

test.each([
  ['affirmative', ['+', '-+', '+--', '0+']],
  ['unanimous', ['+', '0+']],
  ['consensus', ['+', '-+', '0+']],
  ['priority', ['+', '+--', '0+']],
])('the strategy %s grants what it should', async (strategy, granted) => {
  const all = ['', '0', '+', '-', '-+', '+--', '0+', '0-'];
  const results = await Promise.all(all.map((votes) => decide(votes, { strategy })));
  expect(all.filter((_votes, position) => results[position])).toEqual(granted);
});

test('ties, abstentions and the whole strategy can be chosen', async () => {
  expect(await decide('+-', { strategy: 'consensus', allowIfEqualGrantedDenied: false })).toBe(false);
  expect([await decide('00', { allowIfAllAbstain: true }), await decide('0-', { allowIfAllAbstain: true })]).toEqual([
    true,
    false,
  ]);
  const twoMustAgree = { decide: async (votes) => (await Array.fromAsync(votes)).filter(Boolean).length > 1 };
  expect([await decide('+0', { strategy: twoMustAgree }), await decide('+0+', { strategy: twoMustAgree })]).toEqual([
    false,
    true,
  ]);
});

test('a voter grants only by saying true', async () => {
  class Sloppy extends Voter {
    supports = () => true;
    voteOnAttribute = () => 'no';
  }
  expect(await new AccessDecisionManager({ voters: [() => new Sloppy()] }).decide(ann, 'EDIT')).toBe(false);
});

test('roles include others through any depth and through circles', () => {
  const hierarchy = new RoleHierarchy({ ROLE_A: ['ROLE_B'], ROLE_B: ['ROLE_C', 'ROLE_A'] });
  expect(hierarchy.getReachableRoleNames(['ROLE_A', 'constructor'])).toEqual([
    'ROLE_A',
    'ROLE_B',
    'ROLE_C',
    'constructor',
  ]);
  expect(hierarchy.includes(['ROLE_C'], 'ROLE_A')).toBe(false);
});

test('each way of being logged in has its attributes', async () => {
  const states = ['PUBLIC_ACCESS', 'IS_AUTHENTICATED', 'IS_AUTHENTICATED_FULLY', 'IS_REMEMBERED', 'IS_IMPERSONATOR'];
  const row = async (token) =>
    (await Promise.all(states.map((state) => new AccessDecisionManager().decide(token, state)))).map(Number).join('');
  expect(await row(Token.ANONYMOUS)).toBe('10000');
  expect(await row(ann)).toBe('11100');
  expect(await row(await Token.of(ann.user, { isRemembered: true }))).toBe('11010');
  expect(await row(await Token.of(ann.user, { originalToken: ann }))).toBe('11101');
});

test('a list of attributes and an object that is no user are errors', async () => {
  await expect(new AccessDecisionManager().decide(ann, ['ROLE_A', 'ROLE_B'])).rejects.toThrow('check each');
  await expect(Token.of({ email: 'a' })).rejects.toThrow('"userIdentifier"');
});

test("older Symfony's name for public access is an error, and no denial", async () => {
  await expect(new AccessDecisionManager().decide(ann, 'IS_AUTHENTICATED_ANONYMOUSLY')).rejects.toThrow(
    'PUBLIC_ACCESS',
  );
});
