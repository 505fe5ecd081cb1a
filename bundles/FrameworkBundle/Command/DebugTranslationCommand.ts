import { Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { formatLocation } from 'partita/support';
import { Translator } from 'partita/translation';
import { count, FORMAT_OPTION } from '../Console/formatting.ts';
import {
  keyOf,
  SOURCE_ARGUMENTS,
  SOURCE_OPTIONS,
  TranslationSources,
  type TranslationUnit,
} from '../Translation/TranslationSources.ts';

type State = 'missing' | 'unused' | 'fallback';

interface Row {
  readonly states: State[];
  readonly domain: string;
  readonly id: string;
  /** What a visitor sees, and the locale that it comes from. */
  readonly text: string | null;
  readonly from: string | null;
  readonly usedAt: string[];
}

export class DebugTranslationCommand implements Command {
  static readonly definition = defineCommand({
    name: 'debug:translation',
    description: 'Show which messages are missing, unused or taken from a fallback',
    help:
      'missing: neither the locale nor a parent of it has a translation.\n' +
      'unused: no template or code names the message; an id that is built at run time is not seen.\n' +
      'fallback: visitors see the text of a fallback locale, because it is missing or the same.\n\n' +
      'The exit code is 1 when a listed message is missing, or when an --only option finds any.',
    arguments: SOURCE_ARGUMENTS,
    options: {
      ...SOURCE_OPTIONS,
      onlyMissing: { type: 'boolean', description: 'Only missing messages' },
      onlyUnused: { type: 'boolean', description: 'Only unused messages' },
      onlyFallback: { type: 'boolean', description: "Only messages that show a fallback's text" },
      format: FORMAT_OPTION,
    },
  });

  constructor(
    private readonly translator: Translator,
    private readonly sources: TranslationSources,
  ) {}

  async execute(input: InputOf<typeof DebugTranslationCommand>, io: ConsoleIO): Promise<number> {
    const only = { missing: input.onlyMissing, unused: input.onlyUnused, fallback: input.onlyFallback };
    const isFiltered = Object.values(only).includes(true);
    const rows = this.rowsOf(await this.sources.read(input.bundle, input.source), input.locale).filter(
      ({ domain, states }) =>
        domain === (input.domain ?? domain) && (!isFiltered || states.some((state) => only[state])),
    );
    if (input.format === 'json') {
      io.json(rows);
    } else if (rows.length === 0) {
      io.writeln('No message matches.');
    } else {
      io.table(
        ['State', 'Domain', 'Id', 'Text', 'From', 'First used at'],
        rows.map(({ states, domain, id, text, from, usedAt }) => [
          states.join(' '),
          domain,
          id,
          text ?? '',
          from ?? '',
          usedAt[0] ?? '',
        ]),
      );
      const totals = Object.keys(only).map(
        (state) => `${rows.filter(({ states }) => states.includes(state as State)).length} ${state}`,
      );
      io.writeln(`${count(rows.length, 'message')}: ${totals.join(', ')}.`);
    }
    return rows.some(({ states }) => isFiltered || states.includes('missing')) ? Command.FAILURE : Command.SUCCESS;
  }

  private rowsOf({ used, own, others }: TranslationUnit, locale: string): Row[] {
    const { translator } = this;
    const chain = translator.localesFor(locale);
    const family = new Translator().localesFor(locale);
    const uses = Map.groupBy(used, keyOf);
    // What overrides or translates another bundle's message is used there.
    const foreign = new Set(others.flatMap((folder) => folder.messages()).map(keyOf));
    const listed = own.flatMap((folder) => folder.messages()).filter((message) => chain.includes(message.locale));
    const known = used.flatMap(({ id, domain }) => (domain === undefined ? [] : [{ id, domain }]));
    const messages = new Map([...known, ...listed].map((message) => [keyOf(message), message]));
    const fallback = chain.find((candidate) => !family.includes(candidate));

    return [...messages.keys()].sort().map((key) => {
      const { id, domain } = messages.get(key)!;
      const found = translator.find(id, domain, locale);
      const other = fallback === undefined ? undefined : translator.find(id, domain, fallback);
      const places = [...(uses.get(key) ?? []), ...(uses.get(keyOf({ id, domain: undefined })) ?? [])];
      const holds: Record<State, boolean> = {
        missing: found === undefined || !family.includes(found.locale),
        unused: places.length === 0 && !foreign.has(key),
        fallback: other !== undefined && !family.includes(other.locale) && other.text === found?.text,
      };
      return {
        states: (Object.keys(holds) as State[]).filter((state) => holds[state]),
        domain,
        id,
        text: found?.text ?? null,
        from: found?.locale ?? null,
        usedAt: places.map(({ location }) => formatLocation(location)),
      };
    });
  }
}
