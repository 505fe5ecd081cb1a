import type { ClassEditor } from '../Code/ClassEditor.ts';
import { compact, quote } from '../Code/literals.ts';
import { camelCase, freeName, isIdentifier, isPropertyName, plural } from '../Code/names.ts';
import { declareRelation, decorate, type Decorator, printDecorators } from '../Entity/members.ts';
import { columnOptions, definitionOf, describeField } from './columns.ts';
import { type ForeignKey, type ImportPlan, type Link, sameColumns, type StoredColumn } from './ImportPlan.ts';
import type { StoredTable, Target } from './ImportPlan.ts';

type Index = NonNullable<StoredTable['indexes']>[number];

const named = (columns: readonly StoredColumn[], name: string): StoredColumn =>
  columns.find((column) => column.name === name) ?? columns.find((column) => sameColumns([column.name], [name]))!;

/** Writes the entity of one table. */
export class TableWriter {
  private readonly table: StoredTable;
  private readonly primaryKey: readonly string[];
  private readonly editor: ClassEditor;
  /** The indexes that no property stands for. */
  private readonly indexes: Index[];

  constructor(
    private readonly plan: ImportPlan,
    private readonly target: Target,
  ) {
    const { project } = plan;
    const { table, place } = target;
    this.table = table;
    this.primaryKey = table.primaryKey ?? [];
    // SQLite names the indexes of a table's own constraints, and no other index may have such a name.
    this.indexes = (table.indexes ?? []).map((index) =>
      index.name?.startsWith('sqlite_') ? { ...index, name: undefined } : index,
    );
    project.createModule(place).file.append(`export class ${place.shortName} {}`);
    project.export(place);
    this.editor = project.editClass(place);
  }

  write(): void {
    const keys = this.usableKeys();
    const isId = ({ name }: StoredColumn): boolean => this.primaryKey.includes(name);
    const isKey = ({ name }: StoredColumn): boolean => keys.some((key) => key.columns.includes(name));
    const rank = (column: StoredColumn): number => (isId(column) ? 0 : isKey(column) ? 2 : 1);
    for (const column of this.table.columns.toSorted((left, right) => rank(left) - rank(right))) {
      const key = keys.find(({ columns }) => columns[0] === column.name);
      if (key !== undefined) {
        this.addRelation(key);
      } else if (!isKey(column)) {
        this.addField(column);
      }
    }
    this.plan.links.filter(({ own }) => this.plan.targetOf(own) === this.target).forEach((link) => this.addLink(link));
    const lines = printDecorators(this.editor.module, this.classDecorators(), 0);
    const { file } = this.editor.module;
    file.insert(file.lineStart(this.editor.node.start), `${lines.join('\n')}\n`);
  }

  private classDecorators(): Decorator[] {
    const { name, comment } = this.table;
    const table = this.plan.source.naming.classToTableName(this.target.place.shortName) === name ? undefined : name;
    return [
      ['Entity', compact({ table, options: compact({ comment }) })],
      ...this.indexes.map(({ name, columns, unique, flags, where, lengths }): Decorator => {
        const options = compact({ where, lengths: lengths?.some(Boolean) ? lengths : undefined });
        return [unique ? 'UniqueConstraint' : 'Index', { name, columns, flags, options }];
      }),
    ];
  }

  /** A column belongs to one property, and a relation is wholly part of the id or not at all. */
  private usableKeys(): ForeignKey[] {
    const usable: ForeignKey[] = [];
    for (const key of this.table.foreignKeys ?? []) {
      const target = this.plan.targetOf(key);
      const inId = key.columns.filter((name) => this.primaryKey.includes(name)).length;
      const [problem] = [
        target === undefined &&
          `it does not refer to the id of an entity, but to ${quote(key.foreignTable)} (${key.foreignColumns.join(', ')})`,
        usable.some(({ columns }) => columns.some((name) => key.columns.includes(name))) &&
          'another key has one of its columns',
        inId > 0 && inId < key.columns.length && 'only a part of it is in the primary key',
        inId > 0 && target === this.target && 'an id cannot refer to its own entity',
      ].filter(Boolean);
      const subject = `the foreign key on (${key.columns.join(', ')})`;
      if (problem) {
        this.plan.note(this.table, `${subject} is no relation, since ${problem}. Its columns are plain fields.`);
      } else {
        usable.push(key);
      }
      if (!problem && key.onUpdate !== undefined) {
        this.plan.note(this.table, `${subject} has ON UPDATE ${key.onUpdate}, which stays but is not mapped.`);
      }
    }
    return usable;
  }

  private propertyName(text: string): string {
    const name = camelCase(text);
    const base = isPropertyName(name) ? name : isIdentifier(name) ? `${name}Value` : `column${name}`;
    return freeName(base, (candidate) => this.editor.memberNames.includes(candidate));
  }

  /** Takes the index on exactly these columns out of the list, if a property can stand for it. */
  private takeIndex(columns: readonly string[], unique: boolean): boolean {
    const position = this.indexes.findIndex(
      (index) =>
        sameColumns(index.columns, columns) &&
        Boolean(index.unique) === unique &&
        (!unique || index.name === undefined) &&
        (index.where ?? index.flags ?? index.lengths?.find(Boolean)) === undefined,
    );
    return position !== -1 && this.indexes.splice(position, 1).length > 0;
  }

  private addField(column: StoredColumn): void {
    const property = this.propertyName(column.name);
    const isId = this.primaryKey.includes(column.name);
    const [decorators, declaration] = describeField(column, {
      table: this.table.name,
      property,
      name:
        this.plan.source.naming.propertyToColumnName(property, this.target.place.shortName) === column.name
          ? undefined
          : column.name,
      id: isId ? (this.primaryKey.length === 1 ? 'whole' : 'part') : undefined,
      unique: !isId && this.takeIndex([column.name], true),
    });
    const definition = definitionOf(column);
    if (definition !== undefined) {
      const needsValue = column.defaultSql !== undefined && !decorators.some(([name]) => name === 'GeneratedValue');
      const caution = needsValue ? ' A new entity does not get that default, so set the value in the class.' : '';
      const kept = `is kept as SQL for this platform, ${quote(definition)}, and mapped as ${column.type}`;
      this.plan.note(this.table, `the column ${quote(column.name)} ${kept}.${caution}`);
    }
    this.editor.addProperty(decorate(this.editor.module, decorators, declaration));
  }

  /** What each column of a key has to say. `usual` is the name that it gets anyway. */
  private joinColumns(table: StoredTable, key: ForeignKey, usual: string | undefined): object[] {
    const target = this.plan.targetOf(key)!.table;
    const isSingle = key.columns.length === 1;
    return key.columns.map((name, position) => {
      const column = named(table.columns, name);
      const id = named(target.columns, key.foreignColumns[position]!);
      const options = {
        ...columnOptions(column),
        fixed: undefined,
        unsigned: undefined,
        ...(id.comment && { comment: column.comment ?? '' }),
      };
      return {
        name: isSingle && name === usual ? undefined : name,
        referencedColumnName: isSingle ? undefined : id.name,
        onDelete: key.onDelete,
        columnDefinition: definitionOf(column),
        options: compact(options),
      };
    });
  }

  private addRelation(key: ForeignKey): void {
    const { columns } = key;
    const { place } = this.plan.targetOf(key)!;
    const stem = columns.length === 1 ? camelCase(columns[0]!).replace(/^id$|(?<=.)Id$/, '') : '';
    const property = this.propertyName(stem || place.shortName);
    const isId = this.primaryKey.includes(columns[0]!);
    const isUnique = isId ? sameColumns(columns, this.primaryKey) : this.takeIndex(columns, true);
    if (!isUnique) {
      this.takeIndex(columns, false);
    }
    const nullables = columns.map((name) => !isId && named(this.table.columns, name).nullable === true);
    const isMixed = new Set(nullables).size > 1;
    const joins = this.joinColumns(this.table, key, this.plan.source.naming.joinColumnName(property))
      .map((options, position) => compact({ ...options, nullable: isMixed ? nullables[position] : undefined }))
      .filter((options) => options !== undefined);
    const decorators: Decorator[] = [
      ...(isId ? [['Id'] as const] : []),
      [isUnique ? 'OneToOne' : 'ManyToOne'],
      ...joins.map((options) => ['JoinColumn', options] as const),
    ];
    this.addAssociation(property, 'One', key, decorators, nullables.includes(true));
  }

  private addLink({ table, own, other }: Link): void {
    const { naming } = this.plan.source;
    const [from, to] = [own, other].map((key) => this.plan.targetOf(key)!.place.shortName) as [string, string];
    const stem = other.columns.length === 1 ? camelCase(other.columns[0]!).replace(/^id$|(?<=.)Id$/, '') : '';
    const property = this.propertyName(plural(stem || to));
    const side = (key: ForeignKey, entity: string, role: string): object[] | undefined => {
      const usual = naming.joinKeyColumnName(entity, from === to ? role : 'id');
      const columns = this.joinColumns(table, key, undefined);
      const isUsual = JSON.stringify(columns) === JSON.stringify([{ name: usual, onDelete: 'CASCADE' }]);
      return isUsual ? undefined : columns;
    };
    const options = compact({
      name: naming.joinTableName(from, to, property) === table.name ? undefined : table.name,
      joinColumns: side(own, from, 'source'),
      inverseJoinColumns: side(other, to, 'target'),
    });
    this.addAssociation(property, 'Many', other, [
      ['ManyToMany'],
      ...(options ? [['JoinTable', options] as const] : []),
    ]);
  }

  private addAssociation(
    property: string,
    kind: string,
    key: ForeignKey,
    decorators: Decorator[],
    nullable = false,
  ): void {
    const { module } = this.editor;
    const { place } = this.plan.targetOf(key)!;
    const type = module.useType(place.shortName, this.plan.project.sourceOf(place, this.target.place));
    this.editor.addProperty(decorate(module, decorators, declareRelation(module, property, kind, type, nullable)));
  }
}
