import type { Platform } from '../connection/Platform.ts';
import type { EntityModel } from '../model/EntityModel.ts';
import { EntityReader } from './EntityReader.ts';

const selections = new WeakMap<EntityModel, Selection>();

/** Names a column whatever the alias of its table. */
export function sourceOf(holder: string, column: string): string {
  return `${holder}.${column}`;
}

/** The columns and the tables that give an entity or any that extends it. The root's table is `t0`. */
export class Selection {
  readonly columns: string;
  readonly width: number;
  /** What each position of a row holds. */
  readonly sources: string[] = [];
  readonly from: string;
  readonly reader: EntityReader;
  /** The discriminator values to limit it to, where the table holds other classes too. */
  readonly kinds: readonly string[] | undefined;
  /** The whole statement for one id, once it has been written. */
  byIdSql: string | undefined;
  private readonly aliases = new Map<string, string>();

  private constructor(
    readonly model: EntityModel,
    private readonly platform: Platform,
  ) {
    const { inheritance, discriminator } = model.metadata;
    const tables = [...new Set(model.family.flatMap((each) => each.holders))];
    this.from = tables.map((holder, index) => this.join(holder, `t${index}`)).join(' ');
    const positions = new Map<string, number>();
    this.reader = new EntityReader(model, (holder, column) => {
      const sql = this.column(holder, column);
      return positions.get(sql) ?? positions.set(sql, this.sources.push(sourceOf(holder, column)) - 1).size - 1;
    });
    this.columns = [...positions.keys()].join(', ');
    this.width = positions.size;
    const names = new Set(model.family.map((each) => each.metadata.name));
    const isShared = inheritance === 'SINGLE_TABLE' && model.root !== model;
    this.kinds = isShared
      ? Object.keys(discriminator!.map).filter((key) => names.has(discriminator!.map[key]!))
      : undefined;
  }

  static of(model: EntityModel, platform: Platform): Selection {
    let selection = selections.get(model);
    if (selection === undefined) {
      selections.set(model, (selection = new Selection(model, platform)));
    }
    return selection;
  }

  column(holder: string, column: string): string {
    return `${this.aliases.get(holder)}.${this.platform.quoteIdentifier(column)}`;
  }

  private join(holder: EntityModel, alias: string): string {
    const { name, table, identifierColumns, root } = holder.metadata;
    this.aliases.set(name, alias);
    const source = `${this.platform.quoteTable(table)} ${alias}`;
    if (name === root) {
      return source;
    }
    const keys = identifierColumns.map((column) => `${this.column(name, column)} = ${this.column(root, column)}`);
    return `${this.model.holders.includes(holder) ? 'INNER' : 'LEFT'} JOIN ${source} ON ${keys.join(' AND ')}`;
  }
}
