export { HttpError, type HttpErrorOptions } from './errors/HttpError.ts';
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
export { formatOf, mimeTypeOf } from './headers/formats.ts';
export { type Disposition, makeDisposition } from './headers/makeDisposition.ts';
export type { FileBag } from './input/FileBag.ts';
export type { InputBag } from './input/InputBag.ts';
export { UploadedFile, type UploadedFileOptions } from './input/UploadedFile.ts';
export type { AttributeBag } from './request/AttributeBag.ts';
export type { RequestInit } from './request/createMessage.ts';
export { Request, type RequestChanges } from './request/Request.ts';
export type { RequestHeaders } from './request/RequestHeaders.ts';
export { type RequestLimits, RequestOptions, type RequestSettings } from './request/RequestOptions.ts';
export { RequestStack } from './request/RequestStack.ts';
export type { CacheOptions } from './response/CacheOptions.ts';
export type { Cookie, CookieOptions } from './response/Cookie.ts';
export { JsonResponse } from './response/JsonResponse.ts';
export { RedirectResponse } from './response/RedirectResponse.ts';
export { Response } from './response/Response.ts';
export type { HeaderValues, ResponseHeaders } from './response/ResponseHeaders.ts';
export { EventStreamResponse, type EventStreamOptions, type ServerEvent } from './response/EventStreamResponse.ts';
export { FileResponse, type FileResponseOptions } from './response/FileResponse.ts';
export { StreamedResponse, type StreamSource } from './response/StreamedResponse.ts';
/** @internal */
export { stampHead } from './response/writeHead.ts';
export type { FlashBag } from './session/FlashBag.ts';
export { Session } from './session/Session.ts';
export { SessionManager, type SessionOptions } from './session/SessionManager.ts';
export type { SessionStoreInterface } from './session/SessionStoreInterface.ts';
export { createSessionStore, type SessionStoreOptions } from './session/stores/createSessionStore.ts';
