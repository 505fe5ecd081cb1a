import * as forms from 'partita/form';
import { compact, indent, LINE_WIDTH, literal, quote } from '../Code/literals.ts';
import type { Module } from '../Code/Module.ts';
import type { Place, Project } from '../Project.ts';
import type { FormField, FormShape } from './formFields.ts';

/** `BookType`. A `FileType` of one's own would be drawn like the built-in one, so that is a `FileFormType`. */
export function formPlaceOf(project: Project, name: string, root: string): Place {
  const place = project.place(name, 'Form', { suffix: 'Type', root });
  return place.shortName in forms ? project.place(`${place.name.replace(/Type$/, '')}FormType`, 'Form') : place;
}

function argumentsOf(
  project: Project,
  module: Module,
  form: Place,
  { name, type, embedded, options }: FormField,
): string {
  let widget = type && module.use(type, 'partita/form');
  if (embedded !== undefined) {
    const place = formPlaceOf(project, `${embedded.place.shortName}Type`, form.root);
    if (!project.changes.has(place.file)) {
      writeFormType(project, place, embedded);
    }
    widget = module.use(place.shortName, place.file);
  }
  const given = compact(options ?? {});
  return [quote(name), widget, given && literal(given)].filter(Boolean).join(', ');
}

/** Formatters keep a short chain of plain calls on one line. */
function chain(calls: readonly string[]): string[] {
  const line = `builder${calls.join('')};`;
  const isShort = line.length + 4 <= LINE_WIDTH;
  return calls.length === 0 ? [] : isShort ? [line] : ['builder', ...indent(calls.with(-1, `${calls.at(-1)};`))];
}

function idFields(module: Module, data: string, ids: readonly FormField[]): string[] {
  const additions = ids.map(({ name, type, options }) => {
    const settings = literal({ ...options, priority: 1 }).replace(/ }$/, `, disabled: data?.${name} !== undefined }`);
    return `form.add(${quote(name)}, ${type ? module.use(type, 'partita/form') : 'null'}, ${settings});`;
  });
  return [
    '// An id is given once, and cannot be changed.',
    `builder.addEventListener<${data}>(${module.use('FormEvents', 'partita/form')}.PRE_SET_DATA, ({ form, data }) => {`,
    ...indent(additions),
    '});',
  ];
}

function clearing(module: Module, { name }: FormField): string[] {
  return [
    '// Emptying its fields removes it.',
    `builder.get(${quote(name)}).addEventListener(${module.use('FormEvents', 'partita/form')}.SUBMIT, (event) => {`,
    '  event.data = event.form.isEmpty ? null : event.data;',
    '});',
  ];
}

function defaultsOf(module: Module, data: string, unique: FormShape['unique']): string[] {
  const constraints = unique.map(
    (key) => `${module.use('UniqueEntity', 'partita/doctrine-bundle')}(${literal(key.length === 1 ? key[0] : key)})`,
  );
  const entries = [`data_class: ${data}`, ...(unique.length > 0 ? [`constraints: [${constraints.join(', ')}]`] : [])];
  const line = `resolver.setDefaults({ ${entries.join(', ')} });`;
  return line.length + 4 <= LINE_WIDTH
    ? [line]
    : ['resolver.setDefaults({', ...entries.map((entry) => `  ${entry},`), '});'];
}

/** Writes a form type for a class, with those of its embeddables. Without a shape it is a form of plain data. */
export function writeFormType(project: Project, place: Place, shape: FormShape | undefined): void {
  const module = project.createModule(place);
  const parent = module.use('AbstractType', 'partita/form');
  const data = shape && module.use(shape.place.shortName, project.sourceOf(shape.place, place));
  const generic = data === undefined ? '' : `<${data}>`;
  const fields: readonly FormField[] = shape?.fields ?? [{ name: 'name', type: 'TextType' }];
  const ids = fields.filter(({ isId }) => isId);
  const calls = fields
    .filter(({ isId }) => !isId)
    .map((field) => `.add(${argumentsOf(project, module, place, field)})`);
  const optional = fields.filter(({ embedded, options }) => embedded && options);
  const statements = [
    ...chain(calls),
    ...optional.flatMap((field) => clearing(module, field)),
    ...(ids.length > 0 ? idFields(module, data!, ids) : []),
  ];
  const configure = shape && [
    `override configureOptions(resolver: ${module.useType('OptionsResolver', 'partita/form')}): void {`,
    ...indent(defaultsOf(module, data!, shape.unique)),
    '}',
  ];
  const build = statements.length > 0 && [
    `override buildForm(builder: ${module.useType('FormBuilder', 'partita/form')}${generic}): void {`,
    ...indent(statements),
    '}',
  ];
  const methods = [configure, build].flatMap((lines) => (lines ? indent(lines).join('\n') : []));
  module.file.append(`export class ${place.shortName} extends ${parent}${generic} {\n${methods.join('\n\n')}\n}`);
}
