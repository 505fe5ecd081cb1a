export { HttpError } from './errors/HttpError.ts';
export { HttpFoundationError } from './errors/HttpFoundationError.ts';
export {
  AccessDeniedHttpError,
  BadRequestHttpError,
  ConflictHttpError,
  ContentTooLargeHttpError,
  GoneHttpError,
  MethodNotAllowedHttpError,
  NotAcceptableHttpError,
  NotFoundHttpError,
  ServiceUnavailableHttpError,
  TooManyRequestsHttpError,
  UnauthorizedHttpError,
  UnprocessableEntityHttpError,
  UnsupportedMediaTypeHttpError,
} from './errors/statusErrors.ts';
export { makeDisposition } from './headers/makeDisposition.ts';
export type { InputBag } from './input/InputBag.ts';
export { UploadedFile } from './input/UploadedFile.ts';
export { Request } from './request/Request.ts';
export { RequestOptions } from './request/RequestOptions.ts';
export { RequestStack } from './request/RequestStack.ts';
export type { Cookie } from './response/Cookie.ts';
export { JsonResponse } from './response/JsonResponse.ts';
export { RedirectResponse } from './response/RedirectResponse.ts';
export { Response } from './response/Response.ts';
export { EventStreamResponse, type ServerEvent } from './response/EventStreamResponse.ts';
export { FileResponse } from './response/FileResponse.ts';
export { StreamedResponse } from './response/StreamedResponse.ts';
export { Session } from './session/Session.ts';
export { SessionManager } from './session/SessionManager.ts';
export type { SessionStoreInterface } from './session/SessionStoreInterface.ts';
export { createSessionStore } from './session/stores/createSessionStore.ts';

/** @internal */
export { mimeTypeOf } from './headers/formats.ts';
/** @internal */
export type { Disposition } from './headers/makeDisposition.ts';
/** @internal */
export type { RequestInit } from './request/createMessage.ts';
/** @internal */
export { ABANDONED } from './response/abandoned.ts';
/** @internal */
export type { CacheOptions } from './response/CacheOptions.ts';
/** @internal */
export type { CookieOptions } from './response/Cookie.ts';
/** @internal */
export type { HeaderValues, ResponseHeaders } from './response/ResponseHeaders.ts';
/** @internal */
export { stampHead } from './response/writeHead.ts';
