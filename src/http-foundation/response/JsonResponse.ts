import { messageOf } from '../../support/index.ts';
import { invalidArgument } from '../errors/HttpFoundationError.ts';
import { Response } from './Response.ts';
import type { HeaderValues } from './ResponseHeaders.ts';

/** Data as `application/json`. */
export class JsonResponse extends Response {
  constructor(data: unknown = {}, status?: number, headers?: HeaderValues) {
    super(toJson(data), status, headers);
  }

  /** Sends text that is JSON already. */
  static fromJsonString(json: string, status?: number, headers?: HeaderValues): JsonResponse {
    const response = new JsonResponse(null, status, headers);
    response.content = json;
    return response;
  }

  protected override defaultContentType(): string {
    return 'application/json';
  }
}

function toJson(data: unknown): string {
  if (data instanceof Promise) {
    throw invalidArgument('The data of a JsonResponse is a promise. Await it first.');
  }
  try {
    return data === null ? 'null' : (JSON.stringify(data) ?? 'null');
  } catch (cause) {
    throw invalidArgument(`The data of a JsonResponse cannot be written as JSON: ${messageOf(cause)}`, cause);
  }
}
