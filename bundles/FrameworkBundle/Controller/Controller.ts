import { basename } from 'node:path';
import {
  type Disposition,
  FileResponse,
  type HeaderValues,
  JsonResponse,
  NotFoundHttpError,
  RedirectResponse,
  type Request,
  Response,
  StreamedResponse,
} from 'partita/http-foundation';
import { KernelError } from 'partita/http-kernel';
import type { RouteArguments, RouteName, UrlParameters } from 'partita/routing';
import type { ControllerServices } from './ControllerServices.ts';
import type { TemplateContext } from './Templates.ts';

type Values = Readonly<Record<string, unknown>>;

interface ResponseOptions {
  status?: number;
  headers?: HeaderValues;
}

/** An optional base class with short ways to make responses. One instance serves all requests. */
export abstract class Controller {
  #services: ControllerServices | undefined;

  /** The container calls this. */
  setControllerServices(services: ControllerServices): void {
    this.#services = services;
  }

  /** The request that is being answered. */
  protected get request(): Request {
    const request = this.#use().requests.current;
    if (request === undefined) {
      throw new KernelError('invalid_controller', `${this.constructor.name} asks for the request outside of one.`);
    }
    return request;
  }

  /** A page from a template. */
  protected async render(
    name: string,
    context: TemplateContext = {},
    { status, headers }: ResponseOptions = {},
  ): Promise<Response> {
    return new Response(await this.#use().templates.render(name, context), status, headers);
  }

  /** The text of a template. */
  protected async renderView(name: string, context: TemplateContext = {}): Promise<string> {
    return this.#use().templates.render(name, context);
  }

  /** Data as JSON. Options other than `status` and `headers` go to the serializer. */
  protected json(data: unknown, { status, headers, ...context }: ResponseOptions & Values = {}): JsonResponse {
    return JsonResponse.fromJsonString(this.#use().json.encode(data, context), status, headers);
  }

  /** A file to download, with support for ranges. The path is trusted: never build it from a request. */
  protected file(path: string, filename = basename(path), disposition: Disposition = 'attachment'): FileResponse {
    return new FileResponse(path, { filename, disposition });
  }

  /** A body that is sent as it is produced, and no faster than the client reads it. */
  protected stream(
    source: ConstructorParameters<typeof StreamedResponse>[0],
    { status, headers }: ResponseOptions = {},
  ): StreamedResponse {
    return new StreamedResponse(source, status, headers);
  }

  protected redirect(url: string, status = 302): RedirectResponse {
    return new RedirectResponse(url, status);
  }

  protected redirectToRoute<Name extends RouteName>(
    name: Name,
    ...rest: RouteArguments<Name, [status?: number]>
  ): RedirectResponse;
  protected redirectToRoute(name: RouteName, parameters?: UrlParameters, status?: number): RedirectResponse {
    return this.redirect(this.#use().router.generate(name, ...([parameters] as RouteArguments<RouteName>)), status);
  }

  protected generateUrl<Name extends RouteName>(name: Name, ...rest: RouteArguments<Name>): string {
    return this.#use().router.generate(name, ...rest);
  }

  /** Lets another controller answer this request. `attributes` fill its arguments by name. */
  protected forward(controller: string, attributes?: Values, query?: Values): Promise<Response> {
    return this.#use().fragments.forward(controller, attributes, query);
  }

  /** An error to throw for a 404. */
  protected createNotFoundException(message?: string, cause?: unknown): NotFoundHttpError {
    return new NotFoundHttpError(message, { cause });
  }

  /** Keeps a message in the session until a page shows it. */
  protected addFlash(type: string, message: string): void {
    this.request.session.flashes.add(type, message);
  }

  protected getParameter<T = unknown>(name: string): T {
    return this.#use().container.getParameter(name);
  }

  #use(): ControllerServices {
    if (this.#services === undefined) {
      const problem =
        'is not set up yet. Its methods work in actions, not in the constructor, and only when the container made it with "autoconfigure" on';
      throw new KernelError('invalid_controller', `${this.constructor.name} ${problem}.`);
    }
    return this.#services;
  }
}
