import { AsEventListener } from 'partita/event-dispatcher';
import { JsonResponse, Response } from 'partita/http-foundation';
import { KernelError, type ViewEvent } from 'partita/http-kernel';
import { andThen, type MaybePromise, snakeCase } from 'partita/support';
import type { JsonEncoderInterface } from '../Controller/JsonEncoder.ts';
import { Template } from '../Controller/Template.ts';
import type { TemplateContext, Templates } from '../Controller/Templates.ts';
import { statusOfForms, withFormViews } from '../Controller/withFormViews.ts';

type Bundles = ReadonlyArray<{ readonly name: string; readonly parent?: string | null | undefined }>;

/** The bundle that a child overrides in the end. Its namespace has the templates of all its children too. */
function eldestOf(bundle: string, bundles: Bundles): string {
  const parent = bundles.find(({ name }) => name === bundle)?.parent;
  return parent ? eldestOf(parent, bundles) : bundle;
}

function guessTemplate({ action, request }: ViewEvent, bundles: Bundles): string {
  const [, root, controller, method] =
    /^(\w+)\\Controller\\(.+?)(?:Controller)?::(\w+?)(?:Action)?$/.exec(action.name) ?? [];
  if (root === undefined) {
    const message = `${action.name} is not in a Controller folder, so its template cannot be guessed. Write @Template('name.html.twig').`;
    throw new KernelError('invalid_controller', message, { location: action.location });
  }
  const path = snakeCase(`${controller!.replaceAll('\\', '/')}${method === 'invoke' ? '' : `/${method}`}`);
  return `${root === 'App' ? '' : `@${eldestOf(root, bundles).replace(/Bundle$/, '')}/`}${path}.${request.format ?? 'html'}.twig`;
}

/** Renders the `@Template` of an action, and answers any other object or array as JSON. */
export class ViewListener {
  constructor(
    private readonly templates: Templates,
    private readonly json: JsonEncoderInterface,
    private readonly bundles: Bundles,
  ) {}

  @AsEventListener({ priority: -128 })
  answer(event: ViewEvent): MaybePromise<void> {
    const { action, result } = event;
    if (result instanceof Error) {
      const message = `${action.name} returned a ${result.name}. Write "throw" in place of "return".`;
      throw new KernelError('invalid_controller', message, { location: action.location, cause: result });
    }
    const template = action.attributes(Template).at(-1);
    if (template !== undefined && (typeof result === 'object' || result === undefined)) {
      return this.render(event, template);
    }
    if (Reflect.get(Object(result), Symbol.toStringTag) === 'Response') {
      const message = `${action.name} returned the global Response of fetch(). Write: import { Response } from 'partita'.`;
      throw new KernelError('invalid_controller', message, { location: action.location });
    }
    return typeof result !== 'object'
      ? undefined
      : andThen(this.json.encodeAsync(result), (json) => {
          event.response = JsonResponse.fromJsonString(json);
        });
  }

  private render(
    event: ViewEvent,
    template: { name?: string | undefined; status?: number | undefined },
  ): MaybePromise<void> {
    const { action, result, values } = event;
    const context = (result ??
      Object.fromEntries(action.parameterNames.map((name, position) => [name, values[position]]))) as TemplateContext;
    return andThen(
      andThen(withFormViews(context), (variables) =>
        this.templates.render(template.name ?? guessTemplate(event, this.bundles), variables),
      ),
      (page) => {
        event.response = new Response(page, template.status ?? statusOfForms(context));
      },
    );
  }
}
