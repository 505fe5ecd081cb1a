import { ChainUserProvider, InMemoryUser, InMemoryUserProvider } from 'partita/security';
import { expect, test } from 'vitest';
import { Accounts } from '../../src/security/user/Accounts.ts';

class Customer {
  roles = [];

  constructor(userIdentifier) {
    this.userIdentifier = userIdentifier;
  }
}

const staff = new InMemoryUserProvider([{ identifier: 'Root', roles: ['ROLE_ADMIN'] }]);
const chain = new ChainUserProvider({ staff, customers: { loadUserByIdentifier: (name) => new Customer(name) } });

test("a customer who takes an admin's name stays a customer on the next request", async () => {
  expect(await chain.loadUserByIdentifier('root')).toBeInstanceOf(InMemoryUser);
  expect(await chain.loadUserByKey(await chain.keyOf(new Customer('root')))).toBeInstanceOf(Customer);
});

test('a user of no provider cannot be kept, and a key of a removed provider loads nobody', async () => {
  await expect(chain.keyOf(new InMemoryUser('stranger'))).rejects.toThrow('None of the providers staff, customers');
  expect(await chain.loadUserByKey('gone:root')).toBe(null);
});

test('a change to a user from the config reaches no other request', () => {
  staff.loadUserByIdentifier('root').roles.push('ROLE_MORE');
  expect(staff.loadUserByIdentifier('root').roles).toEqual(['ROLE_ADMIN']);
  expect(staff.loadUserByIdentifier('__proto__')).toBe(null);
});

test('a user checker whose method is misspelt is an error', () => {
  class BanChecker {
    checkPostAuthentication() {}
  }
  expect(() => new Accounts('main', 'secret', undefined, [new BanChecker()])).toThrow(
    /BanChecker .* checkPostAuth\(\)/,
  );
});
