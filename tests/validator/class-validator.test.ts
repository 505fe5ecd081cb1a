import * as cv from 'class-validator';
import * as fc from 'fast-check';
import { Assert, Validator } from 'partita/validator';
import { expect, test } from 'vitest';
import { builtInMessage } from '../../src/validator/class-validator/builtInMessage.ts';

const validator = new Validator();

function SameAs(other) {
  return (object, propertyName) =>
    cv.registerDecorator({
      name: 'sameAs',
      target: object.constructor,
      propertyName,
      constraints: [other],
      validator: {
        validate: (value, args) => value === args.object[args.constraints[0]],
        defaultMessage: () => '$property must repeat $constraint1, not $value',
      },
    });
}

@cv.ValidatorConstraint({ name: 'isFree', async: true })
class IsFree {
  async validate(value) {
    return value !== 'abc';
  }
}

class Line {
  @cv.IsInt() @cv.Min(1) amount;
}

class Base {
  @cv.IsDefined() @cv.Length(2, 3) code;
  @cv.IsEmail() replaced;
}

class Order extends Base {
  @cv.IsString() replaced;
  @cv.IsOptional() @cv.IsEmail() email;
  @cv.ValidateIf((order) => order.email) @SameAs('email') repeat;
  @cv.IsString({ each: true }) @cv.ArrayMaxSize(2) tags;
  @cv.Validate(IsFree) name;
  @cv.IsInt({ validateIf: (order) => order.name === 'abc' }) count;
  @cv.ValidateNested({ each: true }) lines;
}

function flatten(errors, prefix = '') {
  return errors.flatMap(({ property, constraints = {}, children }) => {
    const path = [prefix, property].filter(Boolean).join('.');
    return [...Object.keys(constraints).map((code) => `${path} ${code}`), ...flatten(children, path)];
  });
}

test('any object fails the same decorators as in class-validator itself', async () => {
  const value = fc.constantFrom(undefined, null, '', 'ab', 'abc', 'a@example.com', 0, 1.5, 2, true);
  const line = value.map((amount) => Object.assign(new Line(), { amount }));
  const fields = fc.record({
    ...Object.fromEntries(['code', 'replaced', 'email', 'repeat', 'name', 'count'].map((name) => [name, value])),
    tags: fc.oneof(value, fc.array(value, { maxLength: 3 })),
    lines: fc.oneof(value, line, fc.array(fc.oneof(line, value, fc.constant({ amount: 0 })), { maxLength: 3 })),
  });
  await fc.assert(
    fc.asyncProperty(fields, async (values) => {
      const order = Object.assign(new Order(), values);
      const ours = (await validator.validate(order)).map(({ path, code }) => `${path.join('.')} ${code}`);
      const collapsed = ours.map((text) => text.replace(/^tags\.\d/, 'tags'));
      expect(new Set(collapsed)).toEqual(new Set(flatten(await cv.validate(order))));
    }),
    { seed: 3, numRuns: 200 },
  );
});

test('own messages keep their tokens, and a value is never searched for them', async () => {
  class Note {
    @cv.MinLength(3, { message: '$target.$property: $value is under $constraint1', context: { level: 1 } }) a = 'x';
    @cv.IsInt({ message: ({ value }) => `no ${value}` }) b = 'y';
    @SameAs('a') c = '$property';
    @cv.Length(1, 2) d = 'long';
  }
  const violations = await validator.validate(new Note());
  expect(violations.map(({ message }) => message)).toEqual([
    'Note.a: x is under 3',
    'no y',
    'c must repeat a, not $property',
    'Use at most 2 characters.',
  ]);
  expect(violations[0].payload).toEqual({ level: 1 });
});

test('groups choose decorators, and IsOptional covers Assert too', async () => {
  class Profile {
    @cv.IsInt({ groups: ['admin'] }) level = 'x';
    @cv.IsInt({ always: true }) age = 'x';
    @cv.IsOptional({ always: true }) @Assert.NotBlank({ groups: 'admin' }) bio = null;
  }
  const paths = async (groups) =>
    (await validator.validate(new Profile(), { groups })).map((item) => item.propertyPath);
  expect([await paths('Default'), await paths('admin')]).toEqual([['age'], ['level', 'age']]);
});

test('under any groups and inheritance, the same decorators fail as in class-validator', async () => {
  const options = fc.constantFrom({}, { groups: ['a'] }, { groups: ['b'] }, { groups: ['a', 'b'] }, { always: true });
  const names = fc.constantFrom('IsInt', 'IsEmail', 'IsNotEmpty', 'IsDefined', 'IsOptional', 'ValidateNested');
  const decorators = fc.array(fc.tuple(names, options), { maxLength: 3 });
  class Inner {
    @cv.IsBoolean({ always: true }) flag = 'x';
  }
  const codesOf = (errors) =>
    errors.flatMap((error) => [...Object.keys(error.constraints ?? {}), ...codesOf(error.children ?? [])]);
  const property = fc.asyncProperty(
    fc.tuple(decorators, decorators, decorators),
    fc.constantFrom(undefined, ['a'], ['b'], ['a', 'b']),
    fc.constantFrom(undefined, '', 3, new Inner()),
    async (levels, groups, value) => {
      let Target = class {};
      for (const level of levels) {
        Target = class extends Target {};
        for (const [name, given] of level) {
          (name === 'IsEmail' ? cv.IsEmail({}, given) : Reflect.get(cv, name)(given))(Target.prototype, 'value');
        }
      }
      const object = Object.assign(new Target(), { value });
      const expected = codesOf(await cv.validate(object, { groups, forbidUnknownValues: false }));
      const actual = (await validator.validate(object, { groups })).map(({ code }) => code);
      expect(new Set(actual)).toEqual(new Set(expected));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a group sequence still holds back the decorators of its later steps', async () => {
  @Assert.GroupSequence(['Signup', 'slow'])
  class Signup {
    @cv.IsInt() age = 'x';
    @cv.IsEmail({}, { groups: ['slow'] }) email = 'x';
  }
  expect((await validator.validate(new Signup())).map(({ code }) => code)).toEqual(['isInt']);
});

test('tools see decorators under the names of their Assert twins', () => {
  expect(validator.constraintsOf(Order, 'code')).toEqual([
    { name: 'NotNull', options: {}, groups: ['Default'], conditional: false },
    { name: 'Length', options: { min: 2, max: 3 }, groups: ['Default'], conditional: false },
  ]);
  expect(validator.constraintsOf(Order, 'email').at(-1)).toMatchObject({ name: 'Email', conditional: true });
  expect(validator.constraintsOf(Order, 'code', 'other')).toEqual([]);
});

test('decorators that are used as values leave nothing in class-validator’s storage', async () => {
  const storage = cv.getMetadataStorage();
  const sizes = () => [storage.validationMetadatas.size, storage.constraintMetadatas.size];
  const before = sizes();
  const violations = await validator.validate('abc', [cv.MaxLength(2), cv.Validate(IsFree)]);
  expect(violations.map(({ code }) => code)).toEqual(['maxLength', 'isFree']);
  expect(sizes()).toEqual(before);
});

test('every decorator that class-validator ships has a translatable message', () => {
  const names = Object.entries(cv).filter(([key, name]) => /^[A-Z_\d]+$/.test(key) && typeof name === 'string');
  expect(names.length).toBeGreaterThan(90);
  expect(names.map(([, name]) => name).filter((name) => !builtInMessage(name, [1, 2], 'a'))).toEqual(['isOptional']);
});
