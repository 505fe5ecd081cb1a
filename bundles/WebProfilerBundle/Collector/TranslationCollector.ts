import { html, type Html, type PanelContext, type Recorder, type Recording, type PanelSummary } from 'partita/profiler';
import { badge, code, empty, table, tabs } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

type State = 'missing' | 'fallback' | 'defined';

interface Lookup {
  id: string;
  domain: string;
  locale: string;
  found: { text: string; locale: string } | undefined;
}

export type TranslationData = Array<{
  id: string;
  domain: string;
  locale: string;
  state: State;
  /** The message before its parameters are filled in, and the locale that has it. */
  text: string | null;
  foundIn: string | null;
  count: number;
}>;

const TONES = { missing: 'error', fallback: 'warning', defined: 'good' } as const;

function stateOf({ locale, found }: Lookup): State {
  if (found === undefined) {
    return 'missing';
  }
  // `fr` is where `fr_CA` is expected to find most of its messages.
  return found.locale.split('_')[0] === locale.split('_')[0] ? 'defined' : 'fallback';
}

function countsOf(messages: TranslationData): Record<State, number> {
  const count = (wanted: State): number => messages.filter(({ state }) => state === wanted).length;
  return { missing: count('missing'), fallback: count('fallback'), defined: count('defined') };
}

export class TranslationCollector extends Collector<TranslationData> {
  readonly name = 'translations';
  readonly label = 'Translations';
  readonly icon = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM3 12h18M12 3c-5 5-5 13 0 18 5-5 5-13 0-18';

  constructor(recorder: Recorder) {
    super(recorder);
    this.hear<Lookup>(
      'partita.translation',
      (lookup, recording) => lookup.id !== '' && recording.add(this.name, lookup),
    );
  }

  collect(recording: Recording): TranslationData {
    const groups = Map.groupBy(
      recording.entries<Lookup>(this.name),
      ({ id, domain, locale }) => `${locale} ${domain} ${id}`,
    );
    return Array.from(groups.values(), (same) => {
      const { id, domain, locale, found } = same[0]!;
      return {
        id,
        domain,
        locale,
        state: stateOf(same[0]!),
        text: found?.text ?? null,
        foundIn: found?.locale ?? null,
        count: same.length,
      };
    });
  }

  summarize(messages: TranslationData): PanelSummary | undefined {
    const counts = countsOf(messages);
    const tone = counts.missing + counts.fallback > 0 ? 'warning' : undefined;
    return messages.length === 0 ? undefined : { value: messages.length, tone, details: counts };
  }

  render(messages: TranslationData, { query }: PanelContext): Html {
    if (messages.length === 0) {
      return empty('Nothing was translated.');
    }
    const chosen = query.get('state', 'all');
    const rows = Object.keys(TONES)
      .filter((state) => chosen === 'all' || state === chosen)
      .flatMap((wanted) => messages.filter(({ state }) => state === wanted))
      .map(({ id, domain, locale, state, text, foundIn, count }) => [
        badge(state, TONES[state]),
        state === 'fallback' ? `${locale} → ${foundIn}` : locale,
        domain,
        code(id),
        text,
        count,
      ]);
    return html`${tabs('?panel=translations&state=', { all: messages.length, ...countsOf(messages) }, chosen)}
    ${table(['State', 'Locale', 'Domain', '*Id', '*Message', '#Times'], rows)}`;
  }
}
