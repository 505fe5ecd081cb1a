import type { ServiceLocator } from 'partita/dependency-injection';
import type { CsrfTokenManager, FormView } from 'partita/form';
import { isTranslatable, type TranslationParameters, type Translator } from 'partita/translation';
import {
  type Environment,
  escapeHtml,
  TwigError,
  type TwigExtensionInterface,
  TwigFilter,
  TwigFunction,
  type TwigTag,
  TwigTest,
} from 'partita/twig';
import { FormRenderer, type Variables } from './FormRenderer.ts';
import { formThemeTag } from './formThemeTag.ts';

type Domain = string | false | null | undefined;

const TRANSLATED_ATTRIBUTES = new Set(['placeholder', 'title', 'aria-label']);

function adviceFor(value: { getForm?: unknown; createView?: unknown }): string {
  if (value.getForm) {
    return 'This is a builder: pass "await builder.getForm()" to render().';
  }
  return value.createView
    ? 'Put "await" before createForm(). Outside a controller, pass "await form.createView()" to the template.'
    : 'Is the name of the field right?';
}

function viewOf(value: unknown, caller: string): FormView {
  const candidate = value as Partial<FormView> | null | undefined;
  if (candidate?.vars?.block_prefixes === undefined) {
    throw new TwigError(
      'runtime',
      `${caller} needs the view of a form or a field. ${adviceFor(Object(value) as object)}`,
    );
  }
  return candidate as FormView;
}

/** The form functions, the `form_theme` tag and `csrf_token()`. It loads nothing of the form component. */
export class FormExtension implements TwigExtensionInterface {
  private readonly renderer: FormRenderer;

  constructor(
    themes: readonly string[],
    private readonly translator: Translator,
    private readonly csrf: ServiceLocator<CsrfTokenManager>,
  ) {
    this.renderer = new FormRenderer(themes);
  }

  getTags(): TwigTag[] {
    return [formThemeTag];
  }

  getFunctions(): TwigFunction[] {
    const { renderer } = this;
    const options = {
      needsEnvironment: true,
      needsContext: true,
      isSafe: ['html'],
      parameters: ['view', 'variables?'],
    };
    const block = (name: string): TwigFunction =>
      new TwigFunction(
        name,
        (twig: Environment, context: Variables, view: unknown, given: unknown) =>
          renderer.renderBlock(twig, context, viewOf(view, `${name}()`), name, given),
        options,
      );
    const part = (name: string) => (twig: Environment, context: Variables, view: unknown, given: unknown) =>
      renderer.renderPart(twig, context, viewOf(view, `form_${name}()`), name, given);
    const label = (
      twig: Environment,
      context: Variables,
      view: unknown,
      text: unknown,
      given: object,
    ): Promise<string> =>
      part('label')(twig, context, view, { ...given, ...(text !== null && text !== undefined && { label: text }) });
    const setTheme = (context: Variables, view: unknown, names: Array<string | string[]>, only: boolean): void =>
      renderer.setTheme(viewOf(view, 'form_theme'), names.flat(), only, context);
    const fieldName = (view: unknown): string => {
      renderer.setRendered(viewOf(view, 'field_name()'));
      return (view as FormView).vars.full_name;
    };
    return [
      ...['form', 'form_start', 'form_end'].map(block),
      ...['row', 'widget', 'errors', 'help', 'rest'].map(
        (name) => new TwigFunction(`form_${name}`, part(name), options),
      ),
      new TwigFunction('form_label', label, { ...options, parameters: ['view', 'label?', 'variables?'] }),
      new TwigFunction('form_theme', setTheme, { needsContext: true, parameters: ['view', 'themes', 'only'] }),
      new TwigFunction('form_attributes', this.attributes.bind(this), {
        isSafe: ['html'],
        parameters: ['attributes', 'domain?', 'parameters?'],
      }),
      new TwigFunction('field_name', fieldName, { parameters: ['view'] }),
      new TwigFunction('csrf_token', this.token.bind(this), { parameters: ['id'] }),
    ];
  }

  getFilters(): TwigFilter[] {
    return [new TwigFilter('form_trans', this.translate.bind(this), { parameters: ['domain?', 'parameters?'] })];
  }

  getTests(): TwigTest[] {
    const isSelected = (choice: { value: string }, value: unknown): boolean => [value].flat().includes(choice.value);
    return [
      new TwigTest('rendered', (view: unknown) => this.renderer.isRendered(viewOf(view, 'The test "rendered"'))),
      new TwigTest('rootform', (view: unknown) => viewOf(view, 'The test "rootform"').vars.parent_form === null),
      new TwigTest('selectedchoice', isSelected, { parameters: ['value'] }),
    ];
  }

  private translate(text: unknown, domain?: Domain, parameters?: TranslationParameters): unknown {
    if (isTranslatable(text)) {
      return text.trans(this.translator);
    }
    return typeof text !== 'string' || text === '' || domain === false
      ? text
      : this.translator.trans(text, { ...parameters }, domain ?? undefined);
  }

  /** True gives a bare attribute, and false and null give none. */
  private attributes(
    attributes: Variables | Map<string, unknown>,
    domain?: Domain,
    parameters?: TranslationParameters,
  ): string {
    let html = '';
    for (const [name, given] of attributes instanceof Map ? attributes : Object.entries(attributes)) {
      if (!/^[^\s"'<>/=\p{Cc}]+$/u.test(name)) {
        throw new TwigError('runtime', `"${name}" cannot name an HTML attribute.`);
      }
      const value =
        TRANSLATED_ATTRIBUTES.has(name) || isTranslatable(given) ? this.translate(given, domain, parameters) : given;
      if (typeof value === 'boolean' && name.startsWith('aria-')) {
        html += ` ${name}="${value}"`;
      } else if (value !== false && value !== null && value !== undefined) {
        html += value === true ? ` ${name}` : ` ${name}="${escapeHtml(String(value as string))}"`;
      }
    }
    return html;
  }

  private async token(id: unknown): Promise<string> {
    if (!this.csrf.has('manager')) {
      throw new TwigError('runtime', 'csrf_token() cannot make a token while "framework.csrf_protection" is false.');
    }
    return (await this.csrf.get('manager')).getToken(String(id));
  }
}
