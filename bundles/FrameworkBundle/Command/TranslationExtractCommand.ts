import { type Command, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { displayPath, formatLocation } from 'partita/support';
import { Translator } from 'partita/translation';
import { count } from '../Console/formatting.ts';
import { keyOf, SOURCE_ARGUMENTS, SOURCE_OPTIONS, TranslationSources } from '../Translation/TranslationSources.ts';

export class TranslationExtractCommand implements Command {
  static readonly definition = defineCommand({
    name: 'translation:extract',
    description: 'Add the messages that templates and code use to the catalogues',
    help: 'It only adds: every message, comment and note in a catalogue stays. A new message has no text, so visitors get its fallback until it is translated.',
    arguments: SOURCE_ARGUMENTS,
    options: {
      ...SOURCE_OPTIONS,
      force: { type: 'boolean', description: 'Write the files; without it, only show what is new' },
      format: { choices: ['yml', 'json', 'xlf', 'xlf20'], default: 'yml', description: 'The format of new files' },
      prefix: { description: 'Give each new message its id as its text, after this prefix' },
    },
  });

  constructor(
    private readonly translator: Translator,
    private readonly sources: TranslationSources,
  ) {}

  async execute(input: InputOf<typeof TranslationExtractCommand>, io: ConsoleIO): Promise<void> {
    const { format, prefix } = input;
    const locale = this.translator.localesFor(input.locale)[0]!;
    const { used, own, others } = await this.sources.read(input.bundle, input.source);
    // A bundle must not count on the catalogues of the application that it happens to be in.
    const folders = input.bundle === undefined ? [...own, ...others] : own;
    const listed = new Set(
      folders.flatMap((folder) => folder.messages().filter((message) => message.locale === locale)).map(keyOf),
    );
    const fresh = [...Map.groupBy(used, keyOf)].flatMap(([key, [first]]) => (listed.has(key) ? [] : [first!]));

    const changes = [];
    for (const [domain, messages] of Map.groupBy(fresh, (message) => message.domain)) {
      if (domain === undefined) {
        for (const { id, location } of messages) {
          io.warning(`${formatLocation(location)}: "${id}" is left out, because its domain is known only at run time.`);
        }
      } else if (domain === (input.domain ?? domain)) {
        const entries = messages.map(({ id }) => ({ id, text: prefix === undefined ? undefined : prefix + id }));
        const sourceLocale = this.translator.defaultLocale;
        changes.push({ entries, ...own.at(-1)!.prepare({ locale, domain, entries, format, sourceLocale }) });
      }
    }
    for (const { path, entries, write } of changes) {
      if (input.force) {
        write();
      }
      io.section(displayPath(path));
      io.listing(entries.map(({ id }) => id));
    }
    const total = count(changes.flatMap(({ entries }) => entries).length, 'message');
    if (changes.length === 0) {
      io.success(`The catalogues for ${locale} already list every message.`);
    } else if (input.force) {
      io.success(`Added ${total}.`);
    } else {
      io.note(`Found ${total} to add. Run again with --force to write.`);
    }
  }
}
