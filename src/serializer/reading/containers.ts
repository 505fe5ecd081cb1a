import { isPlainObject } from '../../support/index.ts';
import { type DataProblem, type Reader, type Reading, wrongType } from './Reading.ts';

/** A form gives one value for a list of one, and a map for `tags[3]=a`. */
function itemsOf(data: unknown, { fromText }: Reading): unknown[] | undefined {
  if (Array.isArray(data) || !fromText) {
    return Array.isArray(data) ? data : undefined;
  }
  if (!isPlainObject(data)) {
    return [data];
  }
  return Object.keys(data).every((key) => /^\d+$/.test(key)) ? Object.values(data) : undefined;
}

export function listReader(element: Reader, wrap: (items: unknown[]) => unknown = (items) => items): Reader {
  return async (data, path, reading) => {
    const items = itemsOf(data, reading);
    return items === undefined
      ? wrongType('array', data, path, reading)
      : wrap(await Array.fromAsync(items, (item, position) => element(item, [...path, position], reading)));
  };
}

export function mapReader(key: Reader, element: Reader, wrap: (entries: Array<[unknown, unknown]>) => unknown): Reader {
  return async (data, path, reading) => {
    if (!isPlainObject(data) && !(reading.fromText && Array.isArray(data))) {
      return wrongType('object', data, path, reading);
    }
    const entries: Array<[unknown, unknown]> = [];
    for (const [name, item] of Object.entries(data)) {
      const place = [...path, name];
      entries.push([await key(name, place, { ...reading, fromText: true }), await element(item, place, reading)]);
    }
    return wrap(entries);
  };
}

/** Takes the first member that the data fits; when none does, the one that it comes nearest to. */
export function unionReader(members: readonly Reader[], text: string): Reader {
  const attempt = async (
    ...[data, path, reading]: Parameters<Reader>
  ): Promise<{ value: unknown; problems: DataProblem[] }> => {
    const near: Array<{ value: unknown; problems: DataProblem[] }> = [];
    for (const member of members) {
      const problems: DataProblem[] = [];
      const value = await member(data, path, { ...reading, problems });
      if (problems.length === 0) {
        return { value, problems };
      }
      if (problems.every((problem) => problem.path.length > path.length)) {
        near.push({ value, problems });
      }
    }
    // A literal that does not match, such as a discriminator, speaks most strongly against a member.
    const distance = ({ problems }: (typeof near)[number]): number =>
      problems.reduce((sum, { code }) => sum + (code === 'no_such_choice' ? 100 : 1), 0);
    const problems: DataProblem[] = [];
    const [nearest] = near.sort((left, right) => distance(left) - distance(right));
    return nearest ?? { value: wrongType(text, data, path, { ...reading, problems }), problems };
  };
  const reader: Reader = async (data, path, reading) => {
    const known = reading.attempts.get(Object(data) as object) ?? new Map();
    const result = (known.get(reader) as Awaited<ReturnType<typeof attempt>>) ?? (await attempt(data, path, reading));
    if (typeof data === 'object' && data !== null) {
      reading.attempts.set(data, known.set(reader, result));
    }
    for (const problem of result.problems) {
      reading.problems.push(problem);
    }
    return result.value;
  };
  return reader;
}
