import { styleText } from 'node:util';
import { isPlainObject } from '../support/index.ts';

const COLOURS = { debug: 'gray', info: 'green', warn: 'yellow', error: 'red' } as const;

/** Shows control characters as escapes, so that a message cannot forge a line or drive the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

function stacksOf(value: unknown): string[] {
  if (!isPlainObject(value) || typeof value.stack !== 'string') {
    return [];
  }
  const causes = stacksOf(value.cause);
  return [...value.stack.split('\n'), ...(causes.length > 0 ? ['Caused by:', ...causes] : [])];
}

/** Turns one of pino's JSON lines into text for a person, or into nothing if its channel is hidden. */
export function formatForTerminal(line: string, stream: NodeJS.WritableStream, hidden: readonly string[]): string {
  const {
    time,
    level,
    channel,
    message,
    context = {},
  } = JSON.parse(line) as {
    time: string;
    level: keyof typeof COLOURS;
    channel: string;
    message: string;
    context?: Record<string, unknown>;
  };
  if (hidden.includes(channel)) {
    return '';
  }
  const facts = Object.entries(context)
    .filter(([, value]) => stacksOf(value).length === 0)
    .map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
  const stacks = Object.values(context).flatMap(stacksOf);
  // A stack starts with the error's message. If the record's is the same, each line of it is shown once.
  const isRepeated = stacks
    .join('\n')
    .replace(/^\w+: /, '')
    .startsWith(`${message}\n`);
  const [headline = ''] = isRepeated ? message.split('\n') : [message];
  const [title = '', ...frames] = stacks;
  const details = isRepeated ? [title.replace(/: .*/s, ':'), ...frames] : stacks;
  return [
    `${styleText('dim', new Date(time).toTimeString().slice(0, 8), { stream })} `,
    `${styleText(COLOURS[level], level.toUpperCase().padEnd(5), { stream })} [${channel}] ${printable(headline)}`,
    styleText('dim', printable(facts.join('')), { stream }),
    ...details.map((frame) => `\n    ${printable(frame)}`),
    '\n',
  ].join('');
}
