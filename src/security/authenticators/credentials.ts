import { BadRequestHttpError } from '../../http-foundation/index.ts';

/** The value at `login[name]` or `login.name` in a parsed body. */
export function valueAt(data: unknown, path: string): unknown {
  const own = (parent: unknown, key: string): unknown =>
    typeof parent === 'object' && parent !== null && Object.hasOwn(parent, key) ? Reflect.get(parent, key) : undefined;
  const keys = path.split(/[.[\]]+/).filter(Boolean);
  return own(data, path) ?? keys.reduce(own, data);
}

/** The text at a path. Anything else is a 400. */
export function requiredText(data: unknown, path: string): string {
  const value = valueAt(data, path);
  if (typeof value !== 'string') {
    throw new BadRequestHttpError(`The field "${path}" ${value === undefined ? 'is missing' : 'must be text'}.`);
  }
  return value;
}

/** Whether a checkbox or a flag is on. */
export function isOn(value: unknown): boolean {
  return value === true || value === 1 || (typeof value === 'string' && /^(1|on|true|yes)$/i.test(value));
}

/** The start of a `WWW-Authenticate` header. */
export function challengeOf(scheme: string, realm: string): string {
  return `${scheme} realm="${realm.replace(/["\\]/g, '\\$&')}"`;
}
