import { didYouMean } from '../../support/index.ts';
import { ConsoleError } from '../ConsoleError.ts';
import type { ArgumentDefinition } from './CommandDefinition.ts';

/** True for `yes`, `y`, `true`, `on` and `1`, false for their opposites, and otherwise undefined. */
export function parseBoolean(text: string): boolean | undefined {
  return /^(y|yes|true|on|1)$/i.test(text) ? true : /^(n|no|false|off|0)$/i.test(text) ? false : undefined;
}

function parseNumber(text: string, { type, min = -Infinity, max = Infinity }: ArgumentDefinition): number | undefined {
  const value = Number(text);
  const isValid =
    type === 'integer'
      ? /^[+-]?\d+$/.test(text) && Number.isSafeInteger(value)
      : /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text) && Number.isFinite(value);
  return isValid && value >= min && value <= max ? value : undefined;
}

function describeNumber({ type, min, max }: ArgumentDefinition): string {
  const kind = type === 'integer' ? 'a whole number' : 'a number';
  if (min === undefined) {
    return max === undefined ? kind : `${kind} up to ${max}`;
  }
  return max === undefined ? `${kind} of at least ${min}` : `${kind} from ${min} to ${max}`;
}

/** Turns typed text into the parameter's type. `subject` starts the error: `The option "--limit"`. */
export function convertValue(text: string, parameter: ArgumentDefinition, subject: string): string | number | boolean {
  const refuse = (expected: string, hint = ''): never => {
    throw new ConsoleError('invalid_input', `${subject} must be ${expected}, not "${text}".${hint}`);
  };
  const { type = 'string', choices } = parameter;
  if (choices !== undefined && !choices.includes(text)) {
    refuse(`one of ${choices.join(', ')}`, didYouMean(text, choices));
  }
  if (type === 'boolean') {
    return parseBoolean(text) ?? refuse('true or false');
  }
  return type === 'string' ? text : (parseNumber(text, parameter) ?? refuse(describeNumber(parameter)));
}
