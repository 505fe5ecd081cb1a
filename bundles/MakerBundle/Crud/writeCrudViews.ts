import type { AssociationMetadata, FieldMetadata } from 'partita/mapping';
import { indent, quote } from '../Code/literals.ts';
import { inWords, plural, upperFirst } from '../Code/names.ts';
import type { Views } from '../Controller/Views.ts';
import { isSecret, labelOf } from '../Form/formFields.ts';
import type { Project } from '../Project.ts';
import { type Crud, routeParameters } from './Crud.ts';

interface Cell {
  readonly label: string;
  /** A Twig expression. */
  readonly value: string;
  /** Whether it is short enough for the list. */
  readonly isBrief: boolean;
}

const MOST_COLUMNS = 6;
const nest = (lines: readonly string[]): string[] => indent(lines, '    ');

function read(variable: string, path: string): string {
  const step = (from: string, name: string): string =>
    /^[A-Za-z_]\w*$/.test(name) ? `${from}.${name}` : `attribute(${from}, ${quote(name)})`;
  return path.split('.').reduce(step, variable);
}

function format(value: string, { type, nullable }: FieldMetadata): string {
  const formats: ReadonlyArray<readonly [RegExp, string]> = [
    [/^boolean$/, `${value} ? 'Yes' : 'No'`],
    [/^date(_immutable)?$/, `${value}|date('Y-m-d', 'UTC')`],
    [/^datetime/, `${value}|date('Y-m-d H:i')`],
    [/^json$/, `${value}|json_encode`],
    [/^simple_array$/, `${value}|join(', ')`],
    [/^text$/, `${value}|nl2br`],
  ];
  const formatted = formats.find(([pattern]) => pattern.test(type))?.[1];
  if (formatted === undefined || !nullable || type === 'text') {
    return formatted ?? value;
  }
  return `${value} is not null ? ${type === 'boolean' ? `(${formatted})` : formatted}`;
}

function fieldCell({ one, metadata }: Crud, field: FieldMetadata): Cell {
  const value = format(read(one, field.name), field);
  const holders = Object.values(metadata.embedded).filter(
    ({ name, nullable }) => nullable && field.name.startsWith(`${name}.`),
  );
  const guard = holders.map(({ name }) => read(one, name)).join(' and ');
  return {
    label: upperFirst(inWords(field.name)),
    value: guard === '' ? value : `${guard} ? (${value})`,
    isBrief: !/^(text|json|simple_array)$/.test(field.type),
  };
}

function relationCell({ one, registry }: Crud, { name, target, toMany, joinColumns }: AssociationMetadata): Cell[] {
  const property = labelOf(registry.get(target));
  if (property === undefined) {
    return [];
  }
  const related = read(one, name);
  const isRequired = joinColumns.some(({ nullable }) => !nullable);
  const value = toMany
    ? `${related}|map(related => ${read('related', property)})|join(', ')`
    : `${isRequired ? '' : `${related} ? `}${read(related, property)}`;
  return [{ label: upperFirst(inWords(name)), value, isBrief: !toMany }];
}

function cellsOf(project: Project, crud: Crud): Cell[] {
  const { properties } = project.reflector.reflect(crud.entity.name);
  const isShown = ({ name }: { name: string }): boolean =>
    properties.get(name.split('.')[0]!)?.visibility === 'public' && !isSecret(name);
  const fields = Object.values(crud.metadata.fields).filter(({ type }) => !/^(blob|binary)$/.test(type));
  const relations = Object.values(crud.metadata.associations).filter(({ owning }) => owning);
  return [
    ...fields.filter(isShown).map((field) => fieldCell(crud, field)),
    ...relations.filter(isShown).flatMap((relation) => relationCell(crud, relation)),
  ];
}

function listOf(crud: Crud, cells: readonly Cell[], link: (action: string, text: string) => string): string[] {
  const { one, many, route, form } = crud;
  const links = [link('show', 'Show'), ...(form ? [`· ${link('edit', 'Edit')}`] : [])];
  const row = [...cells.map(({ value }) => `<td>{{ ${value} }}</td>`), '<td>', ...nest(links), '</td>'];
  const pageLink = (key: string, text: string): string =>
    `{% if ${many}.${key} %}<a href="{{ path('${route}_index', { page: ${many}.${key} }) }}">${text}</a>{% endif %}`;
  const head = ['<tr>', ...nest([...cells.map(({ label }) => `<th>${label}</th>`), '<th>Actions</th>']), '</tr>'];
  const body = [
    `{% for ${one} in ${many} %}`,
    ...nest(['<tr>', ...nest(row), '</tr>']),
    '{% else %}',
    `    <tr><td colspan="${cells.length + 1}">There is nothing here yet.</td></tr>`,
    '{% endfor %}',
  ];
  return [
    '<table>',
    ...nest(['<thead>', ...nest(head), '</thead>', '<tbody>', ...nest(body), '</tbody>']),
    '</table>',
    `{% if ${many}.pageCount > 1 %}`,
    '    <nav aria-label="Pages">',
    ...nest(
      nest([
        pageLink('previous', 'Previous'),
        `Page {{ ${many}.page }} of {{ ${many}.pageCount }}`,
        pageLink('next', 'Next'),
      ]),
    ),
    '    </nav>',
    '{% endif %}',
  ];
}

export function writeCrudViews(project: Project, crud: Crud, views: Views): void {
  const { route, form } = crud;
  const noun = inWords(crud.entity.shortName);
  const cells = cellsOf(project, crud);
  const url = (action: string): string => `{{ path('${route}_${action}', ${routeParameters(crud)}) }}`;
  const link = (action: string, text: string): string => `<a href="${url(action)}">${text}</a>`;
  const back = `<a href="{{ path('${route}_index') }}">Back to the list</a>`;
  const brief = cells.filter(({ isBrief }) => isBrief);
  const list = listOf(crud, (brief.length < 2 ? cells : brief).slice(0, MOST_COLUMNS), link);
  const add = `<p><a href="{{ path('${route}_new') }}">New ${noun}</a></p>`;
  views.write('index', upperFirst(plural(noun)), form ? [add, ...list] : list);

  const details = [
    '<table>',
    ...nest(cells.map(({ label, value }) => `<tr><th scope="row">${label}</th><td>{{ ${value} }}</td></tr>`)),
    '</table>',
  ];
  const deletion = [
    `<form method="post" action="${url('delete')}" onsubmit="return confirm('Delete this ${noun}?')">`,
    `    <input type="hidden" name="_token" value="{{ csrf_token('${route}_delete') }}">`,
    '    <button>Delete</button>',
    '</form>',
  ];
  views.write('show', upperFirst(noun), [
    ...details,
    ...(form ? [`<p>${link('edit', 'Edit')} · ${back}</p>`, ...deletion] : [`<p>${back}</p>`]),
  ]);
  if (form !== undefined) {
    const fields = [
      '{{ form_start(form) }}',
      '    {{ form_widget(form) }}',
      '    <button>Save</button>',
      '{{ form_end(form) }}',
    ];
    views.write('new', `New ${noun}`, [...fields, `<p>${back}</p>`]);
    views.write('edit', `Edit ${noun}`, [...fields, `<p>${link('show', 'Cancel')}</p>`]);
  }
}
