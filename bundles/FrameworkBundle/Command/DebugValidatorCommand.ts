import { existsSync } from 'node:fs';
import { findFiles } from 'partita/config';
import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import type { ClassInfo, Reflector } from 'partita/reflection';
import { isPlainObject } from 'partita/support';
import type { ConstraintInfo, Constraints, Validator } from 'partita/validator';
import { FORMAT_OPTION, inline } from '../Console/formatting.ts';

interface Row {
  readonly property: string | null;
  readonly constraint: string;
  readonly groups: readonly string[];
  readonly options: object;
}

export class DebugValidatorCommand implements Command {
  static readonly definition = defineCommand({
    name: 'debug:validator',
    description: 'Show the constraints of a class, from its decorators, its ancestors and validation.yml',
    arguments: { class: { required: true, description: 'A class name, or a file or folder of classes' } },
    options: {
      messages: { type: 'boolean', description: 'Show the message options too' },
      format: FORMAT_OPTION,
    },
  });

  constructor(
    private readonly validator: Validator,
    private readonly reflector: Reflector,
  ) {}

  async execute(
    { class: name, messages, format }: InputOf<typeof DebugValidatorCommand>,
    io: ConsoleIO,
  ): Promise<void> {
    const classes = this.find(name);
    const found: Record<string, Row[]> = {};
    for (const info of classes) {
      const target = await this.reflector.load(info);
      const rows = [undefined, ...this.validator.propertiesOf(target)].flatMap((property) =>
        this.validator.constraintsOf(target, property).map((constraint) => ({
          property: property ?? null,
          constraint: constraint.name,
          groups: constraint.groups,
          options: this.optionsOf(constraint, messages),
        })),
      );
      Object.assign(found, rows.length > 0 && { [info.name]: rows });
    }
    if (format === 'json') {
      return io.json(found);
    }
    for (const [className, rows] of Object.entries(found)) {
      io.section(className);
      io.table(
        ['Property', 'Constraint', 'Groups', 'Options'],
        rows.map((row) => [row.property ?? '(class)', row.constraint, row.groups.join(', '), inline(row.options)]),
      );
    }
    if (Object.keys(found).length === 0) {
      io.note(`${name} has no constraints.`);
    }
  }

  private find(name: string): ClassInfo[] {
    if (!existsSync(name)) {
      return [this.reflector.reflect(name.includes('#') ? name : name.replaceAll('/', '\\'))];
    }
    const classes = findFiles(name, process.cwd())
      .filter((file) => /(?<!\.d|\.test)\.ts$/.test(file))
      .flatMap((file) => this.reflector.reflectFile(file))
      .filter(({ reference }) => reference !== undefined);
    if (classes.length === 0) {
      throw new ConsoleError('invalid_input', `${name} exports no class.`);
    }
    return classes;
  }

  private optionsOf({ options }: ConstraintInfo, withMessages: boolean): object {
    const shown = Object.entries(options).filter(
      ([key, value]) => value !== undefined && key !== 'groups' && (withMessages || !/message$/i.test(key)),
    );
    const areConstraints = (key: string): boolean => ['constraints', 'otherwise', 'fields'].includes(key);
    return Object.fromEntries(shown.map(([key, value]) => [key, this.show(value, areConstraints(key), withMessages)]));
  }

  private show(value: unknown, isConstraint: boolean, withMessages: boolean): unknown {
    if (Array.isArray(value)) {
      return value.map((item) => this.show(item, isConstraint, withMessages));
    }
    if (isPlainObject(value)) {
      const entries = Object.entries(value);
      return Object.fromEntries(entries.map(([key, item]) => [key, this.show(item, isConstraint, withMessages)]));
    }
    if (typeof value === 'function' && isConstraint) {
      const constraints = this.validator.describe(value as Constraints);
      return Object.fromEntries(constraints.map((inner) => [inner.name, this.optionsOf(inner, withMessages)]));
    }
    if (typeof value === 'function') {
      return value.name || 'function';
    }
    return value instanceof RegExp || typeof value === 'bigint'
      ? String(value)
      : value instanceof Date
        ? value.toJSON()
        : value;
  }
}
