import type { Constraints, InternalContext } from '../Constraint.ts';
import { defineBuiltIn } from '../definition/defineConstraint.ts';
import { MESSAGES } from '../messages.ts';
import { isObject } from '../values.ts';

type Composite = ReturnType<typeof defineBuiltIn<{ constraints: 'constraints' }, Record<never, never>, 'constraints'>>;

function composite(
  name: string,
  run: (value: unknown, constraints: Constraints, context: InternalContext) => Promise<unknown>,
): Composite {
  return defineBuiltIn({
    name,
    options: { constraints: 'constraints' },
    defaultOption: 'constraints',
    async validate(value, { constraints = [] }, context) {
      await run(value, constraints, context);
    },
  });
}

export const Required = composite('Required', (value, constraints, context) => context.validate(value, constraints));

export const Optional = composite('Optional', (value, constraints, context) =>
  context.validate(value, value === undefined ? [] : constraints),
);

export const Sequentially = composite('Sequentially', async (value, constraints, context) => {
  for (const constraint of [constraints].flat()) {
    if (!(await context.validate(value, constraint))) {
      return;
    }
  }
});

export const AtLeastOneOf = defineBuiltIn({
  name: 'AtLeastOneOf',
  options: { constraints: 'constraints' },
  defaultOption: 'constraints',
  required: ['constraints'],
  messages: { message: MESSAGES.noneOf },
  async validate(value, { constraints, message }, context) {
    const failures: string[] = [];
    for (const constraint of [constraints!].flat()) {
      const [first] = await context.probe(value, constraint);
      if (first === undefined) {
        return;
      }
      failures.push(`(${failures.length + 1}) ${first}`);
    }
    context.addViolation(message, { code: 'at_least_one_of', parameters: { messages: failures.join(' ') } });
  },
});

export const Valid = defineBuiltIn(
  {
    name: 'Valid',
    options: { traverse: 'boolean' },
    validate: (value, { traverse }, context) => context.cascade(value, { traverse }),
  },
  { everyGroup: true },
);

export const Cascade = defineBuiltIn(
  {
    name: 'Cascade',
    options: { exclude: 'strings' },
    defaultOption: 'exclude',
    async validate(object, { exclude = [] }, context) {
      for (const name of isObject(object) ? Object.keys(object) : []) {
        if (![exclude].flat().includes(name)) {
          await context.cascade(Reflect.get(object as object, name), { path: [name] });
        }
      }
    },
  },
  { everyGroup: true },
);
