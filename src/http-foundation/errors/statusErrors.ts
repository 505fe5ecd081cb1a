import { HttpError, type HttpErrorOptions } from './HttpError.ts';

function withHeader(name: string, value: string | undefined, options: HttpErrorOptions = {}): HttpErrorOptions {
  return value === undefined ? options : { ...options, headers: { ...options.headers, [name]: value } };
}

function withRetryAfter(when: number | Date | undefined, options?: HttpErrorOptions): HttpErrorOptions {
  return withHeader('Retry-After', typeof when === 'number' ? String(Math.ceil(when)) : when?.toUTCString(), options);
}

/** 400: the request is malformed. */
export class BadRequestHttpError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(400, message, options);
  }
}

/** 401: the client must authenticate. `challenge` is the `WWW-Authenticate` header. */
export class UnauthorizedHttpError extends HttpError {
  constructor(challenge: string, message?: string, options?: HttpErrorOptions) {
    super(401, message, withHeader('WWW-Authenticate', challenge, options));
  }
}

/** 403: the client may not do this. */
export class AccessDeniedHttpError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(403, message, options);
  }
}

/** 404: there is nothing at this URL. */
export class NotFoundHttpError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(404, message, options);
  }
}

/** 405: the URL takes only the methods in `allow`. */
export class MethodNotAllowedHttpError extends HttpError {
  constructor(allow: readonly string[], message?: string, options?: HttpErrorOptions) {
    super(405, message, withHeader('Allow', allow.join(', ').toUpperCase(), options));
  }
}

/** 406: the client accepts no available format. */
export class NotAcceptableHttpError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(406, message, options);
  }
}

/** 409: the request conflicts with the present state. */
export class ConflictHttpError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(409, message, options);
  }
}

/** 410: what was at this URL is gone for good. */
export class GoneHttpError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(410, message, options);
  }
}

/** 413: the body is past a limit. */
export class ContentTooLargeHttpError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(413, message, options);
  }
}

/** 415: the body has a type or an encoding that is not supported. */
export class UnsupportedMediaTypeHttpError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(415, message, options);
  }
}

/** 422: the body is well formed, and its content is not valid. */
export class UnprocessableEntityHttpError extends HttpError {
  constructor(message?: string, options?: HttpErrorOptions) {
    super(422, message, options);
  }
}

/** 429: the client must slow down. `retryAfter` is seconds or a time. */
export class TooManyRequestsHttpError extends HttpError {
  constructor(retryAfter?: number | Date, message?: string, options?: HttpErrorOptions) {
    super(429, message, withRetryAfter(retryAfter, options));
  }
}

/** 503: the service is down for now. `retryAfter` is seconds or a time. */
export class ServiceUnavailableHttpError extends HttpError {
  constructor(retryAfter?: number | Date, message?: string, options?: HttpErrorOptions) {
    super(503, message, withRetryAfter(retryAfter, options));
  }
}
