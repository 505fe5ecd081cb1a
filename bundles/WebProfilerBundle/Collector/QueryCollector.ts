import type { ManagerRegistry } from 'partita/doctrine-bundle';
import {
  html,
  type Html,
  type PanelContext,
  type Recorder,
  type Recording,
  showValue,
  type PanelSummary,
} from 'partita/profiler';
import { type MaybePromise, messageOf } from 'partita/support';
import type { RecordedQuery } from '../Doctrine/DoctrineWatcher.ts';
import { explain, isExplainable } from '../Doctrine/explain.ts';
import { findRepeats, type Repeat } from '../Doctrine/findRepeats.ts';
import { tokenizeSql } from '../Doctrine/tokenizeSql.ts';
import { badge, empty, metrics, milliseconds, section, table } from '../Pages/widgets.ts';
import { Collector } from './Collector.ts';

export interface QueryData {
  statements: Array<Omit<RecordedQuery, 'fingerprint'>>;
  duration: number;
  repeats: Repeat[];
}

/** The rest are marked in the list only. */
const MAX_WARNINGS = 5;
const KEYWORD =
  /^(select|from|where|and|or|not|in|is|null|as|on|(left|inner|cross)|join|group|order|by|having|limit|offset|asc|desc|distinct|insert|into|values|update|set|delete|returning|case|when|then|else|end|exists|like|union|with|begin|commit|rollback)$/i;

function highlight(sql: string): Html {
  const parts = tokenizeSql(sql).map(({ kind, text }) =>
    kind === 'word' && KEYWORD.test(text)
      ? html`<b>${text}</b>`
      : kind === 'placeholder' || kind === 'text'
        ? html`<i>${text}</i>`
        : text,
  );
  return html`<code class="sql">${parts}</code>`;
}

function countOf(repeats: readonly Repeat[], kind: Repeat['kind']): number {
  return repeats.filter((repeat) => repeat.kind === kind).length;
}

function warning({ kind, positions }: Repeat, { statements }: QueryData): Html {
  const { sql, caller } = statements[positions[0]!]!;
  const advice =
    kind === 'duplicate'
      ? 'The same statement ran with the same values. Keep its result.'
      : 'One statement ran for many values, as it does in a loop. Join the relation, or ask for all values at once.';
  return html`<article class="card warning">
    <h2>
      ${kind === 'duplicate' ? 'Duplicate' : 'N+1'}: <a href="#query-${positions[0]! + 1}">${positions.length} times</a>
    </h2>
    <p>${advice}</p>
    ${highlight(sql)} ${caller && html`<div class="muted">${caller}</div>`}
  </article>`;
}

export class QueryCollector extends Collector<QueryData> {
  readonly name = 'queries';
  readonly label = 'Queries';
  readonly icon = 'M4 6c0-4 16-4 16 0s-16 4-16 0v12c0 4 16 4 16 0V6M4 12c0 4 16 4 16 0';

  constructor(
    recorder: Recorder,
    private readonly doctrine: () => MaybePromise<ManagerRegistry>,
  ) {
    super(recorder);
  }

  collect(recording: Recording): QueryData {
    const queries = recording.entries<RecordedQuery>(this.name);
    return {
      statements: queries.map(({ fingerprint: _fingerprint, ...statement }) => statement),
      duration: queries.reduce((total, { duration }) => total + duration, 0),
      repeats: findRepeats(queries),
    };
  }

  summarize({ statements, duration, repeats }: QueryData): PanelSummary | undefined {
    const tone = statements.some(({ error }) => error) ? 'error' : repeats.length > 0 ? 'warning' : undefined;
    const details = { Duplicates: countOf(repeats, 'duplicate'), 'N+1': countOf(repeats, 'n+1') };
    return statements.length === 0
      ? undefined
      : { value: statements.length, unit: `in ${milliseconds(duration)}`, tone, details };
  }

  async render(data: QueryData, { profile, query }: PanelContext): Promise<Html> {
    const { statements, duration, repeats } = data;
    if (statements.length === 0) {
      return empty('No statement was sent to a database.');
    }
    // An imported profile's SQL is somebody else's text, and never reaches the database.
    const canExplain = (sql: string): boolean => !profile.isImported && isExplainable(sql);
    const chosen = statements[Number(query.get('explain')) - 1];
    const plan = chosen && canExplain(chosen.sql) ? await this.planOf(chosen) : undefined;
    const kinds = new Map(repeats.flatMap(({ kind, positions }) => positions.map((position) => [position, kind])));
    const hasSeveral = new Set(statements.map(({ connection }) => connection)).size > 1;
    const rows = statements.map((statement, position) => {
      const { sql, parameters, error, caller, connection } = statement;
      const number = position + 1;
      const kind = kinds.get(position);
      const content = html`<div id="query-${number}">${highlight(sql)}</div>
        <div class="aside">
          ${parameters.length > 0 && html`<span class="parameters">${parameters.map((value) => showValue(value, 0))}</span>`}
          ${hasSeveral && badge(connection)} ${kind && badge(kind, 'warning')} ${caller && html`<span>${caller}</span>`}
          ${canExplain(sql) && html`<a href="?panel=queries&amp;explain=${number}#query-${number}">Explain</a>`}
        </div>
        ${error && html`<p class="error">${error}</p>`} ${statement === chosen && plan}`;
      return [number, content, milliseconds(statement.duration)];
    });
    return html`${metrics({
      Statements: statements.length,
      Different: new Set(statements.map(({ sql }) => sql)).size,
      Time: milliseconds(duration),
      Duplicates: countOf(repeats, 'duplicate'),
      'N+1': countOf(repeats, 'n+1'),
    })}
    ${repeats.slice(0, MAX_WARNINGS).map((repeat) => warning(repeat, data))}
    ${section('In order', table(['##', '*Statement', '#Time'], rows))}`;
  }

  private async planOf({ connection, sql, parameters }: QueryData['statements'][number]): Promise<Html> {
    try {
      const { columns, rows } = await explain((await this.doctrine()).getConnection(connection), sql, parameters);
      return html`<div class="plan">
        ${table(
          columns,
          rows.map((row) => row.map((cell) => String(cell ?? ''))),
        )}
      </div>`;
    } catch (error) {
      return html`<p class="error">The database cannot explain it: ${messageOf(error)}</p>`;
    }
  }
}
