export { Autowire } from 'partita/dependency-injection';
export {
  AsEventListener,
  Event,
  EventDispatcher,
  type EventSubscriberInterface,
  type SubscribedEvents,
} from 'partita/event-dispatcher';
export { Controller, Template } from 'partita/framework-bundle';
export {
  AccessDeniedHttpError,
  BadRequestHttpError,
  FileResponse,
  HttpError,
  JsonResponse,
  NotFoundHttpError,
  RedirectResponse,
  Request,
  RequestStack,
  Response,
  Session,
  StreamedResponse,
  UploadedFile,
} from 'partita/http-foundation';
export { Bundle, Kernel, MapAttribute, MapQueryParameter } from 'partita/http-kernel';
export type { LoggerInterface } from 'partita/logger';
export { Route, Router } from 'partita/routing';
