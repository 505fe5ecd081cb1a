import type { ConsoleIO } from 'partita/console';
import { askFor } from '../Command/options.ts';
import type { EntityWriter } from './EntityWriter.ts';
import { checkPropertyName, FIELD_TYPES, parseField, RELATION_KINDS } from './parseField.ts';

const GUESSES: ReadonlyArray<readonly [RegExp, string]> = [
  [/[a-z]At$/, 'datetime'],
  [/[a-z]On$/, 'date'],
  [/^(is|has)[A-Z]/, 'boolean'],
  [/^(body|content|description)$/, 'text'],
];

/** The question that follows a type, and its default. */
const DETAILS: Readonly<Record<string, readonly [string, string?]>> = {
  string: ['Length?', '255'],
  decimal: ['Digits in all, and after the point?', '10,2'],
  enum: ['Values, with commas between?'],
};

/** Builds the same text that the command line takes, and checks it after every answer. */
async function askForField(io: ConsoleIO, entity: EntityWriter, name: string): Promise<string> {
  const guess = GUESSES.find(([pattern]) => pattern.test(name))?.[1] ?? 'string';
  const type = await io.choice('Type?', [...FIELD_TYPES, ...RELATION_KINDS], { default: guess });
  const isRelation = RELATION_KINDS.some((kind) => kind === type);
  let text = `${name}:${type}`;
  const extend = (part: string): string => {
    const field = parseField(`${text}:${part}`);
    if ('target' in field) {
      entity.findTarget(field.target);
    }
    return `${text}:${part}`;
  };
  const [question, fallback] = isRelation ? ['Related entity or interface?'] : (DETAILS[type] ?? []);
  if (question !== undefined) {
    text = await askFor(io, question, extend, fallback);
  }
  if (!type.endsWith('Many') && (await io.confirm('May it be null?', { default: false }))) {
    text += ':nullable';
  }
  if (type === 'string' && (await io.confirm('Must it be unique?', { default: false }))) {
    text += ':unique';
  }
  const readInverse = (answer: string): string => (answer === '' ? text : extend(`inverse=${answer}`));
  return isRelation ? askFor(io, 'Property on the other side, if any?', readInverse, '') : text;
}

/** Adds fields until the answer is empty. */
export async function askForFields(io: ConsoleIO, entity: EntityWriter): Promise<void> {
  const readName = (answer: string): string => answer && entity.checkIsFree(checkPropertyName(answer));
  for (;;) {
    const name = await askFor(io, 'Name of a new property, or nothing to finish?', readName, '');
    if (name === '') {
      return;
    }
    entity.add(parseField(await askForField(io, entity, name)));
  }
}
