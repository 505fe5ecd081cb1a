import { type Command, ConsoleError, type ConsoleIO, defineCommand, type InputOf } from 'partita/console';
import { didYouMean, isPlainObject } from 'partita/support';

type Settings = Readonly<Record<string, unknown>>;

export interface SecurityDescription {
  readonly firewalls: ReadonlyArray<Settings & { readonly name: string }>;
  readonly rules: readonly Settings[];
}

function show(value: unknown, separator = '\n'): string {
  if (isPlainObject(value)) {
    const entries = Object.entries(value).filter(([, item]) => show(item) !== '');
    return entries.map(([key, item]) => `${key}: ${show(item, ', ')}`).join(separator);
  }
  return Array.isArray(value) ? value.join(', ') : String(value ?? '');
}

export class DebugFirewallCommand implements Command {
  static readonly definition = defineCommand({
    name: 'debug:firewall',
    description: 'List the firewalls and the access rules, or show one firewall',
    arguments: { name: { description: 'The firewall to show' } },
    options: { format: { choices: ['txt', 'json'], default: 'txt', description: 'The output format' } },
  });

  constructor(private readonly description: SecurityDescription) {}

  execute({ name, format }: InputOf<typeof DebugFirewallCommand>, io: ConsoleIO): void {
    const firewall = this.description.firewalls.find((candidate) => candidate.name === name);
    if (name !== undefined && firewall === undefined) {
      const hint = didYouMean(name, this.suggest()) || ` There are: ${this.suggest().join(', ') || 'none'}.`;
      throw new ConsoleError('command_failed', `There is no firewall "${name}".${hint}`);
    }
    if (format === 'json') {
      io.json(firewall ?? this.description);
    } else if (firewall === undefined) {
      this.list(io);
    } else {
      const rows = Object.entries(firewall).map(([key, value]) => [key, show(value)]);
      io.table(
        ['Option', 'Value'],
        rows.filter(([, value]) => value !== ''),
      );
    }
  }

  suggest(): string[] {
    return this.description.firewalls.map(({ name }) => name);
  }

  private list(io: ConsoleIO): void {
    io.section('Firewalls, of which the first that fits applies');
    io.table(
      ['Name', 'Fits', 'Provider', 'Authenticators', 'Login is kept'],
      this.description.firewalls.map(
        ({ name, pattern, host, methods, security, provider, authenticators, stateless }) => [
          name,
          show({ pattern, host, methods }) || 'every request',
          show(provider),
          security ? show(authenticators) : 'security: false',
          security && !stateless ? 'in the session' : 'no',
        ],
      ),
    );
    io.section('Access rules, of which the first that fits decides');
    io.table(
      ['Fits', 'Needs'],
      this.description.rules.map(({ roles, allow_if, requires_channel, ...pattern }) => [
        show(pattern) || 'every request',
        show({ roles, allow_if, requires_channel }),
      ]),
    );
  }
}
