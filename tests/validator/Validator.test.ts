import { inspect } from 'node:util';
import { Assert, defineConstraint, Validator } from 'partita/validator';
import { describe, expect, test } from 'vitest';
import { errorOf } from '../support/project.ts';

const validator = new Validator();
const paths = async (value, options?) => (await validator.validate(value, options)).map((item) => item.propertyPath);

class Address {
  @Assert.NotBlank() street = '';
  @Assert.NotBlank({ groups: 'shipping' }) zip = '';
}

class Person {
  @Assert.NotBlank() @Assert.Length({ min: 2 }) name = 'Al';
  @Assert.Valid() addresses = [];
  @Assert.Valid() partner;
  other;
}

describe('targets', () => {
  test('fields, accessors, methods and the class are checked, and subclasses add to their parents', async () => {
    @Assert.Expression('this.age < 200')
    class Member extends Person {
      age = 200;
      @Assert.NotEqualTo('') name = '';
      @Assert.Positive() get balance() {
        return 0;
      }
      @Assert.IsTrue() async isAdult() {
        return false;
      }
      @Assert.Callback({ payload: 7 }) check(context, payload) {
        context.addViolation('Not {{ n }}.', { path: 'addresses[0].street', parameters: { n: payload + this.age } });
      }
    }
    const violations = await validator.validate(new Member());
    expect(violations.map(({ propertyPath, code }) => `${propertyPath}:${code}`)).toEqual([
      'addresses[0].street:Callback',
      ':expression_failed',
      'name:is_blank',
      'name:too_short',
      'name:is_equal',
      'balance:too_low',
      'adult:not_true',
    ]);
    expect(violations[0]).toMatchObject({ message: 'Not 207.', path: ['addresses', 0, 'street'], payload: 7 });
  });

  test('one property is checked alone, with its own value or another', async () => {
    expect(await validator.validateProperty(new Person(), 'name')).toEqual([]);
    expect(await validator.validateProperty(new Person(), 'name', { value: 'A' })).toMatchObject([
      { code: 'too_short' },
    ]);
    expect((await errorOf(validator.validateProperty(new Person(), 'nmae'))).message).toContain('Did you mean "name"?');
  });

  test('a value without a class is refused, since nothing would be checked', async () => {
    expect((await errorOf(validator.validate({ name: '' }))).message).toContain('Assert.Collection');
    expect((await errorOf(validator.validate('a'))).code).toBe('invalid_argument');
  });
});

describe('cascading', () => {
  test('it follows Valid through lists and maps, and ends on a cycle', async () => {
    const person = new Person();
    person.addresses = [new Address(), new Map([['home', new Address()]])];
    person.partner = Object.assign(new Person(), { name: 'B', partner: person });
    person.other = new Address();
    expect(await paths(person)).toEqual(['addresses[0].street', 'addresses[1].home.street', 'partner.name']);
    expect(await paths(person, { groups: 'shipping' })).toEqual(['addresses[0].zip', 'addresses[1].home.zip']);
    expect(await paths(person, { cascade: true })).toContain('other.street');
  });

  test('Cascade follows every property but those excluded', async () => {
    @Assert.Cascade('b')
    class Pair {
      a = new Address();
      b = new Address();
    }
    expect(await paths(new Pair())).toEqual(['a.street']);
  });

  test('a long chain does not overflow the stack', async () => {
    let person = Object.assign(new Person(), { name: 'A' });
    for (let links = 0; links < 2000; links++) {
      person = Object.assign(new Person(), { partner: person });
    }
    expect((await validator.validate(person))[0].path).toHaveLength(2001);
  });
});

describe('groups', () => {
  @Assert.GroupSequence(['Account', 'Strict'])
  class Account {
    @Assert.NotBlank() name = '';
    @Assert.Length({ min: 8, groups: ['Strict', 'other'] }) password = 'a';
    @Assert.Valid() address;
  }

  test('a sequence replaces Default and stops at the first step with violations', async () => {
    const account = new Account();
    expect(await paths(account)).toEqual(['name']);
    expect(await paths(account, { groups: ['Default', 'other'] })).toEqual(['password', 'name']);
    expect(await paths(Object.assign(account, { name: 'a', address: new Address() }))).toEqual(['address.street']);
    expect(await paths(Object.assign(account, { address: null }))).toEqual(['password']);
    expect(await paths(account, { groups: ['Default', 'other'] })).toEqual(['password']);
  });

  test('a sequence can be given, and no groups check nothing', async () => {
    expect(await paths(new Address(), { groups: { sequence: ['shipping', 'Default'] } })).toEqual(['zip']);
    expect(await paths(new Address(), { groups: [] })).toEqual([]);
  });

  test('a provider chooses the steps for each object', async () => {
    @Assert.GroupSequenceProvider()
    class Order extends Address {
      ships = false;
      get groupSequence() {
        return [this.ships ? ['Order', 'shipping'] : 'Order'];
      }
    }
    expect(await paths(new Order())).toEqual(['street']);
    expect(await paths(Object.assign(new Order(), { ships: true }))).toEqual(['street', 'zip']);
  });
});

test('a constraint of your own has checked options, messages and groups', async () => {
  const Forbidden = defineConstraint({
    name: 'Forbidden',
    options: { words: 'list' },
    defaultOption: 'words',
    messages: { message: '{{ value }} is forbidden.' },
    validate: async (value, { words, message }, context) => words.includes(value) && context.addViolation(message),
  });
  expect((await validator.validate('{{ value }}|a', Forbidden(['{{ value }}|a']))).map(String)).toEqual([
    '"{{ value }}|a" is forbidden.',
  ]);
  expect(await validator.validate('a', Forbidden(['a'], { groups: 'x' }))).toEqual([]);
  expect(() => Forbidden({ word: [] })).toThrow('Did you mean "words"?');
});

test('the invalid value stays out of JSON, dumps and errors', async () => {
  const error = await errorOf(validator.assertValid('hunter2', Assert.Length({ min: 8 })));
  expect(error.status).toBe(422);
  expect(error.violations[0].invalidValue).toBe('hunter2');
  expect(JSON.stringify(error.violations) + inspect(error, { depth: 5 })).not.toContain('hunter2');
});

test('a response lists a hundred violations and counts the rest', async () => {
  const error = await errorOf(validator.assertValid(Array(150).fill(''), Assert.All(Assert.NotBlank())));
  expect([error.problemDetails.violations.length, error.problemDetails.omittedViolations]).toEqual([100, 50]);
});
