import { type Request, UnsupportedMediaTypeHttpError } from 'partita/http-foundation';
import {
  type ArgumentMetadata,
  type ArgumentResolverInterface,
  KernelError,
  type ValueResolver,
} from 'partita/http-kernel';
import { isPlainObject, type MaybePromise, messageOf, setOwn } from 'partita/support';
import { MapQueryString, MapRequestPayload } from 'partita/validator';
import type { PayloadMapper } from './PayloadMapper.ts';

interface Input {
  readonly data: unknown;
  readonly fromText: boolean;
}

function withFiles(fields: unknown, files: unknown): unknown {
  const areTrees = [fields, files].every((tree) => isPlainObject(tree) || Array.isArray(tree));
  if (!areTrees) {
    return files;
  }
  const merged: Record<string, unknown> = { ...(fields as object) };
  for (const [key, file] of Object.entries(files as object)) {
    setOwn(merged, key, withFiles(Object.hasOwn(merged, key) ? merged[key] : undefined, file));
  }
  return merged;
}

async function readBody(request: Request, accepted: string | undefined): Promise<Input> {
  const type = (request.headers.get('content-type') ?? '').split(';')[0]!.trim().toLowerCase();
  const isForm = type === 'application/x-www-form-urlencoded' || type === 'multipart/form-data';
  if (isForm && accepted !== 'json') {
    return { data: withFiles((await request.form()).all(), (await request.files()).all()), fromText: true };
  }
  if (!isForm && (await request.buffer()).length === 0) {
    return { data: undefined, fromText: false };
  }
  if (/[/+]json$/.test(type) && accepted !== 'form') {
    return { data: await request.json(), fromText: false };
  }
  const offered = { json: 'application/json', form: 'a form' }[accepted ?? ''] ?? 'application/json or a form';
  throw new UnsupportedMediaTypeHttpError(`Send the body as ${offered}, and say so in Content-Type.`);
}

/** Fills the arguments that have `@MapRequestPayload()` or `@MapQueryString()`. */
export class PayloadResolver implements ArgumentResolverInterface {
  constructor(private readonly mapper: () => MaybePromise<PayloadMapper>) {}

  async resolverFor(argument: ArgumentMetadata): Promise<ValueResolver | undefined> {
    const body = argument.attribute(MapRequestPayload);
    const options = body ?? argument.attribute(MapQueryString);
    if (options === undefined) {
      return undefined;
    }
    const { name, action, type, optional, location } = argument;
    const map = await (await this.mapper()).prepare(type, options).catch((cause: unknown) => {
      const message = `Cannot fill the argument "${name}" of ${action}: ${messageOf(cause)}`;
      throw new KernelError('invalid_controller', message, { location, cause });
    });
    return async (request) => {
      const input = body ? await readBody(request, body.acceptFormat) : { data: request.query.all(), fromText: true };
      const { key } = options;
      const whole = input.data;
      const data =
        key === undefined ? whole : isPlainObject(whole) && Object.hasOwn(whole, key) ? whole[key] : undefined;
      const isEmpty = data === undefined || (input.fromText && isPlainObject(data) && Object.keys(data).length === 0);
      if (isEmpty && (optional || type.nullable)) {
        return optional ? undefined : null;
      }
      return map(isEmpty ? (type.kind === 'array' ? [] : {}) : data, input.fromText);
    };
  }
}
