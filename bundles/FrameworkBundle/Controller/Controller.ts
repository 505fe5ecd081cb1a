import { basename } from 'node:path';
import type { Form, FormDraft, GivenOptions, TypeClass } from 'partita/form';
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
import { watchCheck } from 'partita/scope';
import type { AccessAttribute, Security, UserInterface } from 'partita/security';
import { andThen, type MaybePromise } from 'partita/support';
import type { ControllerServices } from './ControllerServices.ts';
import type { TemplateContext } from './Templates.ts';
import { statusOfForms, withFormViews } from './withFormViews.ts';

type Values = Readonly<Record<string, unknown>>;

interface ResponseOptions {
  status?: number;
  headers?: HeaderValues;
}

/** A bare status, as Symfony takes it, would be passed over, and nothing checks types when an application runs. */
function checked<Options extends ResponseOptions>(options: Options): Options {
  if (typeof options !== 'object') {
    throw new KernelError('invalid_controller', `The status of a response is an option. Write { status: ${options} }.`);
  }
  return options;
}

/** An optional base class with short ways to make responses. One instance serves all requests. */
export abstract class Controller {
  #services: ControllerServices | undefined;

  /** @internal The container calls this. */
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

  /** A page from a template. A form in the context becomes its view, and an invalid one makes the status 422. */
  protected async render(
    name: string,
    context: TemplateContext = {},
    options: ResponseOptions = {},
  ): Promise<Response> {
    const { status, headers } = checked(options);
    return new Response(await this.#render(name, context), status ?? statusOfForms(context), headers);
  }

  /** The text of a template. */
  protected async renderView(name: string, context: TemplateContext = {}): Promise<string> {
    return this.#render(name, context);
  }

  /** A form of a type, filled with `data`. */
  protected async createForm<T, Own>(
    type: TypeClass<T, Own>,
    data?: NoInfer<T> | null,
    options?: GivenOptions<NoInfer<Own>>,
  ): Promise<Form<T>> {
    return (await this.#use().forms.factory).create(type, data, options);
  }

  /** A form with no type of its own: add fields, then await `getForm()`. */
  protected createFormBuilder<T = Record<string, unknown>>(data?: T | null, options?: GivenOptions): FormDraft<T> {
    return this.#use().forms.createBuilder(data, options);
  }

  /** Whether a token came from `csrf_token(id)` in this session. Await it: a promise is always truthy. */
  protected isCsrfTokenValid(id: string, token: unknown): Promise<boolean> {
    const check = async (): Promise<boolean> => (await this.#use().forms.csrf).isTokenValid(id, token);
    return watchCheck('isCsrfTokenValid', check());
  }

  /** The logged-in user, or null. */
  protected getUser<User extends UserInterface = UserInterface>(): Promise<User | null> {
    return this.#security().getUser<User>();
  }

  /** Whether the current user has a role or a permission. Await it: a promise is always truthy. */
  protected isGranted(attribute: AccessAttribute, subject?: unknown): Promise<boolean> {
    return this.#security().isGranted(attribute, subject);
  }

  /** Rejects with a 403, or sends a visitor to the login. It must be awaited. */
  protected denyAccessUnlessGranted(attribute: AccessAttribute, subject?: unknown, message?: string): Promise<void> {
    return this.#security().denyAccessUnlessGranted(attribute, subject, message);
  }

  /** Data as JSON. Options other than `status` and `headers` go to the serializer. */
  protected json(data: unknown, options: ResponseOptions & Values = {}): JsonResponse {
    const { status, headers, ...context } = checked(options);
    return JsonResponse.fromJsonString(this.#use().json.encode(data, context), status, headers);
  }

  /** A file to download, with support for ranges. The path is trusted: never build it from a request. */
  protected file(path: string, filename = basename(path), disposition: Disposition = 'attachment'): FileResponse {
    return new FileResponse(path, { filename, disposition });
  }

  /** A body that is sent as it is produced, and no faster than the client reads it. */
  protected stream(
    source: ConstructorParameters<typeof StreamedResponse>[0],
    options: ResponseOptions = {},
  ): StreamedResponse {
    const { status, headers } = checked(options);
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

  #render(name: string, context: TemplateContext): MaybePromise<string> {
    const { templates } = this.#use();
    return andThen(withFormViews(context), (variables) => templates.render(name, variables));
  }

  #security(): Security {
    const { security } = this.#use();
    if (security === undefined) {
      const problem =
        'asks about the user, which needs SecurityBundle. Add "new SecurityBundle()" to registerBundles()';
      throw new KernelError('invalid_controller', `${this.constructor.name} ${problem}.`);
    }
    return security;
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
