import { DoctrineBundle } from 'partita/doctrine-bundle';
import { runCommand } from 'partita/framework-bundle';
import { TwigBundle } from 'partita/twig-bundle';
import { createProject } from '../support/project.ts';

const FILES = {
  'config/config.yml': `
    framework:
      session: { dsn: 'memory://' }
      router: { resource: config/routing.yml }
      limits: { upload: 2000 }
      form: { csrf_protection: { field_name: _csrf } }
    doctrine: { dbal: { url: '%env(DATABASE_URL)%' } }
    services: { App\\: { resource: ../app } }`,
  'config/routing.yml': `app: { resource: ../app/Controller }`,
  'app/Entity/Model.ts': `
    import { Column, Embeddable, Embedded, Entity, GeneratedValue, Id, JoinColumn, ManyToMany, ManyToOne, MappedSuperclass, OneToMany } from 'partita/mapping';
    import type { Collection, Ref } from 'partita/orm';
    import { Assert } from 'partita/validator';

    @Entity() export class Shelf {
      @Id() @GeneratedValue() id!: number;
      @Column() name!: string;
      @OneToMany({ mappedBy: 'shelf', cascade: ['persist'] }) books!: Collection<Book>;
    }
    @Entity() export class Tag {
      @Id() @GeneratedValue() id!: number;
      @Column() name!: string;
      @ManyToMany({ mappedBy: 'tags' }) books!: Collection<Book>;
    }
    @MappedSuperclass() export abstract class BaseChapter {
      @Id() @GeneratedValue() id!: number;
      @Column() @Assert.NotBlank() heading!: string;
    }
    @Entity() export class Chapter extends BaseChapter {
      @ManyToOne({ inversedBy: 'chapters' }) book!: Ref<Book>;
    }
    @Embeddable() export class Size {
      @Column({ type: 'integer' }) pages!: number;
    }
    @Entity() export class Book {
      @Id() @GeneratedValue() id!: number;
      @Column({ length: 20 }) @Assert.Length({ min: 3 }) title!: string;
      @Column() slug!: string;
      @Column({ type: 'text' }) blurb!: string | null;
      @Column() @Assert.Email() contact!: string | null;
      @Column({ type: 'decimal', precision: 8, scale: 2 }) price!: string | null;
      @Column() inPrint: boolean = false;
      @Column() state: 'draft' | 'in_review' = 'draft';
      @Column({ type: 'date' }) released!: Date | null;
      @Column({ type: 'time' }) readingAt!: string | null;
      @Embedded() size!: Size;
      @ManyToOne({ inversedBy: 'books' }) @JoinColumn({ nullable: false }) shelf!: Ref<Shelf>;
      @ManyToMany({ inversedBy: 'books' }) tags!: Collection<Tag>;
      @OneToMany({ mappedBy: 'book', cascade: ['persist'], orphanRemoval: true }) chapters!: Collection<Chapter>;

      setTitle(title: string) {
        this.title = title;
        this.slug = String(title).toLowerCase();
      }

      setShelf(shelf: Shelf) {
        this.shelf = shelf;
        shelf?.books.add(this);
      }
    }`,
  'app/Form/Types.ts': `
    import { AbstractType, AbstractTypeExtension, CollectionType, EntityType, FileType, type FormBuilder, type OptionsResolver, SubmitType } from 'partita/form';
    import type { Translator } from 'partita/translation';
    import { Assert } from 'partita/validator';
    import { BaseChapter, Book, Size, Tag } from '../Entity/Model.ts';

    export class ChapterType extends AbstractType<BaseChapter> {
      configureOptions(resolver: OptionsResolver) { resolver.setDefaults({ data_class: BaseChapter }); }
      buildForm(builder: FormBuilder<BaseChapter>) { builder.add('heading'); }
    }
    export class SizeType extends AbstractType<Size> {
      configureOptions(resolver: OptionsResolver) { resolver.setDefaults({ data_class: Size }); }
      buildForm(builder: FormBuilder<Size>) { builder.add('pages'); }
    }
    export class BookType extends AbstractType<Book> {
      constructor(private readonly translator: Translator) { super(); }
      configureOptions(resolver: OptionsResolver) { resolver.setDefaults({ data_class: Book }); }
      buildForm(builder: FormBuilder<Book>) {
        builder
          .add('title', null, { help: 'In ' + this.translator.locale })
          .add('blurb').add('contact').add('price').add('inPrint').add('state').add('released').add('readingAt')
          .add('size', SizeType)
          .add('shelf', null, { query_builder: (shelves) => shelves.createQueryBuilder('s').where("s.name <> 'Locked'") })
          .add('tags', null, { group_by: (tag: Tag) => (tag.id > 1 ? 'More' : null) })
          .add('chapters', CollectionType, { entry_type: ChapterType, allow_add: true, allow_delete: true })
          .add('save', SubmitType);
      }
    }
    export class TagType extends AbstractType<Tag> {
      buildForm(builder: FormBuilder<Tag>) { builder.add('name').add('books', EntityType, { choice_label: 'shelf.name' }); }
    }
    export class CoverExtension extends AbstractTypeExtension<Book> {
      readonly extendedTypes = [BookType];
      buildForm(builder: FormBuilder<Book>) {
        builder.add('cover', FileType, { mapped: false, required: false, constraints: [Assert.File({ maxSize: 100 })] });
      }
    }`,
  'app/Controller/BookController.ts': `
    import { Controller, type Request, Route, Template } from 'partita';
    import { IntegerType } from 'partita/form';
    import type { EntityManager } from 'partita/orm';
    import { Book, type Tag } from '../Entity/Model.ts';
    import { BookType, TagType } from '../Form/Types.ts';

    export class BookController extends Controller {
      constructor(private readonly em: EntityManager) { super(); }

      @Route('/{_locale}/books/{id}')
      async edit(id: string, request: Request) {
        const form = await this.createForm(BookType, await this.em.find(Book, id), { method: request.query.get('method', 'POST'), validation_groups: request.query.has('draft') ? false : 'Default' });
        await form.handleRequest(request);
        if (form.isValid && request.query.has('veto')) {
          form.get('title').addError('Vetoed.');
        }
        if (form.isValid) {
          this.em.persist(form.data);
        }
        // Whatever the outcome, as a listener that writes a log might.
        await this.em.flush();
        return form.isValid ? this.json({ cover: form.get('cover').data?.clientName }) : this.render('form.html.twig', { form });
      }

      @Route('/tags/{id}') @Template('form.html.twig')
      async tag(tag: Tag, request: Request) {
        const form = await (await this.createForm(TagType, tag, { csrf_protection: false })).handleRequest(request);
        await this.em.flush();
        return { form };
      }

      @Route('/search')
      async search(request: Request) {
        const builder = this.createFormBuilder({ page: 1 }).setMethod('get').add('page', IntegerType);
        builder.get('page').addModelTransformer({ transform: (page) => page, reverseTransform: (page) => page * 10 });
        const form = await (await builder.getForm()).handleRequest(request);
        return form.isValid ? form.data : this.render('form.html.twig', { form });
      }

      @Route('/careless/token')
      carelessToken() {
        return { isRefused: !this.isCsrfTokenValid('delete', 'wrong') };
      }

      @Route('/token')
      async token(request: Request) {
        const isValid = await this.isCsrfTokenValid('delete', request.query.get('token'));
        return { isValid, token: await this.renderView('token.html.twig') };
      }
    }`,
  'app/Resources/views/form.html.twig': '{{ form(form) }}',
  'app/Resources/views/token.html.twig': "{{ csrf_token('delete') }}",
};

/** A small library with a form for its books. */
export const createLibrary = () => createProject(FILES, { keep: true });

/** Boots it on an empty database. All its kernels share one cache. */
export async function bootLibrary(project, url) {
  const env = { DATABASE_URL: url, APP_SECRET: 'test' };
  const kernel = await project.boot({
    bundles: [new TwigBundle(), new DoctrineBundle()],
    varDir: project.path('var'),
    env,
  });
  const { exitCode, stderr } = await runCommand(kernel, 'doctrine:schema:create');
  if (exitCode !== 0) {
    throw new Error(stderr);
  }
  return kernel;
}
