import { ContentTooLargeHttpError } from 'partita/http-foundation';
import type { TypeInfo } from 'partita/reflection';
import type { DataProblem, Serializer } from 'partita/serializer';
import { isPlainObject } from 'partita/support';
import { type MapPayloadOptions, ValidationFailedError, type Validator, Violation } from 'partita/validator';

type Path = Violation['path'];

const MOST_VALUES = 10_000;

function countValues(data: unknown): number {
  const items = Array.isArray(data) || isPlainObject(data) ? Object.values(data) : [];
  return items.reduce((count: number, item) => count + countValues(item), items.length);
}

function ancestryOf(path: Path): string[] {
  return Array.from({ length: path.length + 1 }, (_, length) => path.slice(0, length).join('\0'));
}

/** Makes a validated value of what a client sent, or throws all that is wrong with it. */
export class PayloadMapper {
  constructor(
    private readonly serializer: Serializer,
    private readonly validator: Validator,
  ) {}

  async prepare(type: TypeInfo, options: MapPayloadOptions): Promise<(data: unknown, fromText: boolean) => unknown> {
    const read = await this.serializer.readerOf(type);
    const { groups, allowExtraFields, key, maxValues = MOST_VALUES } = options;
    return async (data, fromText) => {
      // A body of the allowed size can hold enough tiny objects to keep the process busy for many seconds.
      if (countValues(data) > maxValues) {
        throw new ContentTooLargeHttpError(`The request has more than ${maxValues} values. Send it in parts.`);
      }
      const { value, problems } = await read(data, { groups, allowExtraFields, fromText });
      const violations = await this.check(
        value,
        problems.filter((problem) => !this.isExcused(problem)),
        options,
      );
      if (violations.length > 0) {
        const placed = violations.map((item) => (key === undefined ? item : moved(item, [key, ...item.path])));
        throw new ValidationFailedError(placed, options.status);
      }
      return value;
    };
  }

  /** `@IsOptional()` lets a field be missing or null, whatever its declared type says. */
  private isExcused({ field, value }: DataProblem): boolean {
    const constraints = field && (value ?? null) === null ? this.validator.constraintsOf(field.owner, field.name) : [];
    return constraints.some(({ conditional }) => conditional);
  }

  private async check(value: unknown, problems: DataProblem[], options: MapPayloadOptions): Promise<Violation[]> {
    const found = await this.validator
      .validate(value, { groups: options.validationGroups, cascade: true })
      .catch((error: unknown) => {
        // A callback may trust the declared types, which do not hold yet. It gets its turn once they do.
        if (problems.length > 0 && error instanceof TypeError) {
          return [];
        }
        throw error;
      });
    const rename = this.serializer.pathsIn(value);
    const violations = found.map((item) => moved(item, rename(item.path)));
    const wrong = new Set(
      problems
        .filter(({ code }) => code === 'invalid_type' || code === 'no_such_choice')
        .map(({ path }) => path.join('\0')),
    );
    const kept = violations.filter(({ path }) => !ancestryOf(path).some((step) => wrong.has(step)));
    // The constraints of a missing field have the first word, since they may have messages of their own.
    const explained = new Set(kept.map(({ path }) => path.join('\0')));
    const unexplained = problems.filter(({ path }) => !explained.has(path.join('\0')));
    return [
      ...unexplained.map(({ template, value: invalidValue, ...rest }) =>
        this.validator.createViolation(template, { ...rest, invalidValue }),
      ),
      ...kept,
    ];
  }
}

function moved(violation: Violation, path: Path): Violation {
  const { code, message, messageTemplate, parameters, invalidValue, constraint, payload } = violation;
  return new Violation({ path, code, message, messageTemplate, parameters, invalidValue, constraint, payload });
}
