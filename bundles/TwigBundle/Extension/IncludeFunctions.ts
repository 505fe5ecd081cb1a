import type { Esi, FragmentTarget } from 'partita/http-cache';
import { didYouMean } from 'partita/support';
import { escapeHtml, Markup, TwigError } from 'partita/twig';
import { AsTwigFunction } from '../attributes.ts';
import { ControllerReference } from './ControllerReference.ts';
import { toParameters } from './toParameters.ts';

function toTarget(target: unknown): FragmentTarget {
  return target instanceof ControllerReference ? target : { uri: String(target) };
}

function optionsOf(name: string, hash: unknown, known: readonly string[]): Record<string, unknown> {
  const options = toParameters(hash);
  const unknown = Object.keys(options).find((option) => !known.includes(option));
  if (unknown !== undefined) {
    const hint = didYouMean(unknown, known) || ` It takes ${known.join(', ')}.`;
    throw new TwigError('runtime', `${name}() has no option "${unknown}".${hint}`);
  }
  return options;
}

function toAttribute([name, value]: [string, unknown]): string {
  if (!/^[a-z][\w:.-]*$/i.test(name)) {
    throw new TwigError('runtime', `${JSON.stringify(name)} cannot be the name of an attribute.`);
  }
  return ` ${name}="${escapeHtml(String(value))}"`;
}

/** Fragments that are cached apart from their page. */
export class IncludeFunctions {
  constructor(private readonly esi: Esi) {}

  @AsTwigFunction('render_esi', { isSafe: ['html'] })
  renderEsi(target: unknown, options?: unknown): Promise<string> {
    const { alt, ignore_errors: ignoreErrors } = optionsOf('render_esi', options, ['alt', 'ignore_errors']);
    return this.esi.render({
      src: toTarget(target),
      alt: alt ? toTarget(alt) : null,
      ignoreErrors: Boolean(ignoreErrors),
    });
  }

  /** `default` is shown until the browser has loaded the fragment. It is text, unless it was captured. */
  @AsTwigFunction('render_hinclude', { isSafe: ['html'] })
  renderHinclude(target: unknown, options?: unknown): string {
    const { default: text, id, attributes } = optionsOf('render_hinclude', options, ['default', 'id', 'attributes']);
    const isMarkup = (options as { default?: unknown } | undefined)?.default instanceof Markup;
    const content =
      typeof text === 'string' && isMarkup ? text : escapeHtml(String((text as string | undefined) ?? ''));
    const all = { ...toParameters(attributes), ...(id ? { id } : {}), src: this.esi.publicUriOf(toTarget(target)) };
    return `<hx:include${Object.entries(all).map(toAttribute).join('')}>${content}</hx:include>`;
  }
}
