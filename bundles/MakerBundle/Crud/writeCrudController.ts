import { indent, layOut, layOutCall, quote } from '../Code/literals.ts';
import type { Module } from '../Code/Module.ts';
import { inWords } from '../Code/names.ts';
import type { Views } from '../Controller/Views.ts';
import type { Project } from '../Project.ts';
import { type Crud, routeParameters } from './Crud.ts';

const PAGE_SIZE = 20;

/** The members of the controller, each as its lines. */
class Actions {
  private readonly entity: string;
  private readonly idPath: string;
  private readonly noun: string;

  constructor(
    private readonly crud: Crud,
    private readonly module: Module,
    private readonly views: Views,
    source: string,
  ) {
    this.entity = module.useType(crud.entity.shortName, source);
    this.idPath = crud.id.map(([name]) => `/{${name}}`).join('');
    this.noun = inWords(crud.entity.shortName);
  }

  get all(): string[][] {
    // "/new" stands before "/{id}", which would match it too.
    return this.crud.form === undefined
      ? [this.construct(), this.index(), this.show()]
      : [this.construct(), this.index(), this.create(), this.show(), this.edit(), this.delete()];
  }

  private construct(): string[] {
    const repository = `private readonly repository: ${this.module.useType('Repository', 'partita/orm')}<${this.entity}>`;
    if (this.crud.form === undefined) {
      return [`constructor(${repository}) {`, '  super();', '}'];
    }
    const manager = `private readonly ${this.crud.manager}: ${this.module.useType('EntityManager', 'partita/orm')}`;
    return ['constructor(', `  ${manager},`, `  ${repository},`, ') {', '  super();', '}'];
  }

  private index(): string[] {
    const { many, metadata } = this.crud;
    const order =
      metadata.identifier.length === 1 && metadata.identifier[0]! in metadata.fields
        ? `.orderBy('e.${metadata.identifier[0]}')`
        : '';
    return this.action(
      'index',
      '',
      ['GET'],
      [`@${this.module.use('MapQueryParameter', 'partita')}() page = 1`],
      [
        `const query = this.repository.createQueryBuilder('e')${order};`,
        `const ${many} = await ${this.module.use('paginate', 'partita/orm')}(query, page, ${PAGE_SIZE});`,
        `if (${many}.isOutOfRange) {`,
        "  throw this.createNotFoundException('There is no such page.');",
        '}',
        ...this.render('index', many),
      ],
    );
  }

  private create(): string[] {
    const { one, manager } = this.crud;
    return this.action(
      'new',
      '/new',
      ['GET', 'POST'],
      [this.request],
      [
        `const ${one} = this.repository.create();`,
        ...this.handleForm('created', [`this.${manager}.persist(${one});`]),
        ...this.render('new', 'form'),
      ],
    );
  }

  private show(): string[] {
    return this.action('show', this.idPath, ['GET'], [this.subject], this.render('show', this.crud.one));
  }

  private edit(): string[] {
    return this.action(
      'edit',
      `${this.idPath}/edit`,
      ['GET', 'POST'],
      [this.subject, this.request],
      [...this.handleForm('saved', []), ...this.render('edit', `${this.crud.one}, form`)],
    );
  }

  private delete(): string[] {
    const { one, manager, route } = this.crud;
    return this.action(
      'delete',
      `${this.idPath}/delete`,
      ['POST'],
      [this.subject, this.request],
      [
        "const token = (await request.form()).get('_token');",
        `if (!(await this.isCsrfTokenValid('${route}_delete', token))) {`,
        `  throw new ${this.module.use('BadRequestHttpError', 'partita')}('The page has expired. Reload it, and try again.');`,
        '}',
        'try {',
        `  this.${manager}.remove(${one});`,
        `  await this.${manager}.flush();`,
        `  this.addFlash('success', 'The ${this.noun} was deleted.');`,
        '} catch (error) {',
        `  if (!(error instanceof ${this.module.use('DatabaseError', 'partita/orm')}) || error.code !== 'foreign_key_violation') {`,
        '    throw error;',
        '  }',
        `  this.addFlash('error', 'The ${this.noun} is still in use, so it cannot be deleted.');`,
        '}',
        `return this.redirectToRoute('${route}_index');`,
      ],
    );
  }

  private get request(): string {
    return `request: ${this.module.useType('Request', 'partita')}`;
  }

  private get subject(): string {
    return `${this.crud.one}: ${this.entity}`;
  }

  private handleForm(outcome: string, beforeFlush: readonly string[]): string[] {
    const { one, form, manager, route } = this.crud;
    return [
      `const form = await this.createForm(${this.module.use(form!.shortName, form!.file)}, ${one});`,
      'await form.handleRequest(request);',
      'if (form.isSubmitted && form.isValid) {',
      ...indent([
        ...beforeFlush,
        `await this.${manager}.flush();`,
        `this.addFlash('success', 'The ${this.noun} was ${outcome}.');`,
        ...layOutCall('return this.redirectToRoute', [`'${route}_show'`, routeParameters(this.crud)], ';', 3),
      ]),
      '}',
    ];
  }

  private render(view: string, variables: string): string[] {
    return layOutCall('return this.render', [quote(this.views.nameOf(view)), `{ ${variables} }`], ';', 2);
  }

  private action(name: string, path: string, methods: string[], parameters: string[], body: string[]): string[] {
    const head = `${body.some((line) => line.includes('await ')) ? 'async ' : ''}${name}`;
    return [
      ...layOut(`@${this.module.use('Route', 'partita')}(${quote(path)}, `, { name, methods }, ')', 1),
      ...layOutCall(head, parameters, `: Promise<${this.module.useType('Response', 'partita')}> {`, 1),
      ...indent(body),
      '}',
    ];
  }
}

export function writeCrudController(project: Project, crud: Crud, views: Views): void {
  const { controller, entity, path, route, role } = crud;
  const module = project.createModule(controller);
  const members = new Actions(crud, module, views, project.sourceOf(entity, controller)).all;
  const lines = [
    ...layOut(`@${module.use('Route', 'partita')}(${quote(path)}, `, { name: `${route}_` }, ')', 0),
    ...(role === undefined ? [] : [`@${module.use('IsGranted', 'partita/security')}(${quote(role)})`]),
    `export class ${controller.shortName} extends ${module.use('Controller', 'partita')} {`,
    members.map((member) => indent(member).join('\n')).join('\n\n'),
    '}',
  ];
  module.file.append(lines.join('\n'));
}
