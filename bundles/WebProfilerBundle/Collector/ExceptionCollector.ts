import { describeError, type ErrorDescription } from 'partita/http-kernel';
import { html, type Html, type Recording, type PanelSummary } from 'partita/profiler';
import { formatLocation } from 'partita/support';
import { badge, empty, folded } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

/** Each error that was thrown, followed by its causes. */
export type ExceptionData = Array<ErrorDescription & { isCause: boolean }>;

function source({ location, lines }: NonNullable<ErrorDescription['excerpt']>): Html {
  const rows = lines.map(
    ([line, text]) => html`<span data-line="${line}" class="${line === location.line && 'culprit'}">${text}</span>`,
  );
  return html`<figure class="source">
    <figcaption>${formatLocation(location)}</figcaption>
    <pre>${rows}</pre>
  </figure>`;
}

function stack(frames: ErrorDescription['frames']): Html {
  const rows = frames.map((frame) => {
    const label = `${formatLocation(frame)} ${frame.callee}`;
    return frame.excerpt
      ? folded(label, source(frame.excerpt))
      : html`<div class="${!frame.isOwn && 'muted'}">${label}</div>`;
  });
  return folded('Stack', html`<div class="frames">${rows}</div>`);
}

export class ExceptionCollector extends Collector<ExceptionData> {
  readonly name = 'exception';
  readonly label = 'Exception';
  readonly icon = 'M12 4 2.5 20h19zM12 10v4M12 17v.01';
  override readonly collectsLate = false;

  collect({ errors }: Recording): ExceptionData {
    return errors.flatMap((error) =>
      describeError(error).map((each, position) => ({ ...each, isCause: position > 0 })),
    );
  }

  summarize(errors: ExceptionData): PanelSummary | undefined {
    const [first] = errors;
    const count = errors.filter(({ isCause }) => !isCause).length;
    return first && { value: count, tone: 'error', details: { [first.name]: first.message.slice(0, 200) } };
  }

  render(errors: ExceptionData): Html {
    const cards = errors.map(
      ({ name, message, code, excerpt, frames, isCause }) =>
        html`<article class="card">
          <h2 class="error">${isCause && 'Caused by '}${name} ${code && badge(code)}</h2>
          <p class="message">${message}</p>
          ${excerpt && source(excerpt)} ${frames.length > 0 && stack(frames)}
        </article>`,
    );
    return cards.length === 0 ? empty('No exception reached the kernel.') : html`${cards}`;
  }
}
