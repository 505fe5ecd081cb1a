import type { ManagerRegistry } from 'partita/doctrine-bundle';
import type { ClassMetadata, MetadataRegistry } from 'partita/mapping';
import { html, type Html } from 'partita/profiler';
import { type Box, drawGraph, type Link } from '../Pictures/drawGraph.ts';
import { code, empty, section, table } from './widgets.ts';

const CARDINALITY = { oneToOne: '1:1', manyToOne: 'n:1', oneToMany: '1:n', manyToMany: 'n:n' };

const bundleOf = (name: string): string => name.split(/[\\#]/)[0]!;
const shortNameOf = (name: string): string => name.split(/[\\#]/).at(-1)!;

function describe(entity: ClassMetadata): { box: Box; links: Link[] } {
  const { name, parents } = entity;
  const own = <T extends { declaredBy: string }>(all: Readonly<Record<string, T>>): T[] =>
    Object.values(all).filter(({ declaredBy }) => !parents.includes(declaredBy));
  const rows = own(entity.fields).map(({ name: field, type }): readonly [string, string] => [field, type]);
  const links: Link[] = parents.slice(0, 1).map((parent) => ({ from: name, to: parent, isDashed: true }));
  for (const { name: property, kind, target, owning } of own(entity.associations)) {
    if (owning) {
      links.push({ from: name, to: target, row: rows.length });
    }
    rows.push([property, `${CARDINALITY[kind]} ${shortNameOf(target)}`]);
  }
  for (const { name: property, targets } of own(entity.polymorphic)) {
    links.push(...Object.values(targets).map((target) => ({ from: name, to: target, row: rows.length })));
    rows.push([property, `n:1 any of ${Object.keys(targets).length}`]);
  }
  return {
    box: {
      id: name,
      title: entity.shortName,
      subtitle: `${bundleOf(name)} · ${entity.table.name}`,
      group: bundleOf(name),
      rows,
    },
    links,
  };
}

function picture({ all, targets }: MetadataRegistry): Html {
  const entities = all.map(describe);
  const standIns = targets.filter(
    ({ name, entities: resolved }) => resolved.length > 0 && !all.some((entity) => entity.name === name),
  );
  const boxes = standIns.map(({ name, shortName, reference }): Box => ({
    id: name,
    title: shortName,
    subtitle: `${bundleOf(name)} · ${reference === undefined ? 'interface' : 'superclass'}`,
    group: bundleOf(name),
    isDashed: true,
  }));
  const resolutions = standIns.flatMap(({ name, entities: resolved }) =>
    resolved.map((to) => ({ from: name, to, isDashed: true })),
  );
  const rows = standIns.map(({ name, entities: resolved }) => [
    code(name),
    resolved.map((entity) => html`<div>${code(entity)}</div>`),
  ]);
  return html`${drawGraph('The entities and their relations', [...entities.map(({ box }) => box), ...boxes], [...entities.flatMap(({ links }) => links), ...resolutions])}
    <p class="muted">
      A solid arrow starts at the owning side of a relation. A dashed one means "resolves to" or "extends".
    </p>
    ${rows.length > 0 && section('Resolved targets', table(['*Interface or superclass', '*Entity'], rows))}`;
}

/** The entities of each manager, with their bundles and the targets that resolve to them. */
export function entitiesPage({ managers }: ManagerRegistry): Html {
  const sections = Object.entries(managers).map(([name, { metadata }]) =>
    section(`Entity manager "${name}"`, metadata.all.length === 0 ? empty('No entity is mapped.') : picture(metadata)),
  );
  return html`<main class="alone">${sections}</main>`;
}
