export const PASSWORD = 'tea for 2 please';

/** An application with a little of everything that the profiler collects. */
export const SHOP = {
  'config/config.yml': `
    framework:
        secret: '%env(APP_SECRET)%'
        translator: { fallbacks: [en] }
        mailer: { from: shop@example.com }
        http_cache: { enabled: true }
    doctrine:
        dbal: { url: 'sqlite:///:memory:', logging: true }
        orm: { auto_mapping: true, second_level_cache: true }
    security:
        password_hashers: { 'partita/security#InMemoryUser': plaintext }
        role_hierarchy: { ROLE_ADMIN: [ROLE_USER] }
        providers: { users: { memory: { users: { ann: { password: '${PASSWORD}', roles: [ROLE_ADMIN] } } } } }
        firewalls: { main: { json_login: { check_path: /login } } }
    web_profiler:
        toolbar: true
        secret_keys: [iban]
    services:
        App\\Basket: ~
        App\\BasketCollector: ~`,
  'config/routing.yml': 'app: { resource: ../app/Controller/ }',
  'app/Resources/translations/messages.en.yml': 'hello: Hello\nbye: Bye',
  'app/Resources/translations/messages.fr.yml': 'hello: Bonjour',
  'app/Resources/views/layout.html.twig':
    '<!doctype html><html><head></head><body>{% block body %}{% endblock %}</body></html>',
  'app/Resources/views/page.html.twig': `
    {% extends 'layout.html.twig' %}
    {% block body %}{% for id in ['hello', 'bye', 'gone'] %}{{ id|trans(locale: 'fr') }}{% endfor %}
    {{ dump({cups: 2}) }}{{ render(controller('App:Shop:part')) }}{% endblock %}`,
  'app/Resources/views/edge.html.twig': `<html><body>{{ render_esi(controller('App:Shop:part')) }}</body></html>`,
  'app/Resources/views/broken.html.twig': 'First\n{{ tea.nothing }} <b>\n',
  'app/Entity/MakerInterface.ts': 'export interface MakerInterface { id: number }',
  'app/Entity/Maker.ts': `
    import { Cache, Column, Entity, Id } from 'partita/mapping';
    import type { MakerInterface } from './MakerInterface.ts';
    @Entity() @Cache() export class Maker implements MakerInterface {
      @Id() @Column({ type: 'integer' }) id!: number;
      @Column() password!: string;
    }`,
  'app/Entity/Tea.ts': `
    import { Column, Entity, Id, ManyToOne } from 'partita/mapping';
    import type { MakerInterface } from './MakerInterface.ts';
    @Entity() export class Tea {
      @Id() @Column({ type: 'integer' }) id!: number;
      @ManyToOne() maker!: MakerInterface;
    }`,
  'app/Basket.ts': `
    import { Scoped } from 'partita/scope';
    export class Basket { readonly items = new Scoped<string[]>('The basket', { create: () => [] }); }`,
  'app/BasketCollector.ts': `
    import { type DataCollectorInterface, html } from 'partita/profiler';
    import { Basket } from './Basket.ts';
    export class BasketCollector implements DataCollectorInterface {
      readonly name = 'basket';
      constructor(private readonly basket: Basket) {}
      collect() {
        const items = this.basket.items.peek() ?? [];
        if (items.includes('fail')) throw new Error('No basket today');
        return { items, apiKey: 'k' };
      }
      summarize({ items }: any) { return { value: items.length, unit: 'items' }; }
      render({ items }: any) { return html\`<p id="basket">\${items}</p>\`; }
    }`,
  'app/Controller/ShopController.ts': `
    import { Controller, type LoggerInterface, Request, Response, Route } from 'partita';
    import { Cache } from 'partita/cache';
    import { FormFactory, IntegerType, PasswordType } from 'partita/form';
    import { Mailer } from 'partita/mailer';
    import { Connection, EntityManager } from 'partita/orm';
    import { dump } from 'partita/profiler';
    import { Security } from 'partita/security';
    import { Basket } from '../Basket.ts';

    export class ShopController extends Controller {
      @Route('/page/{name}', { name: 'page' })
      async page(name: string, cache: Cache, basket: Basket, logger: LoggerInterface) {
        const order = { name };
        dump(order);
        order.name = 'changed';
        basket.items.get().push(name);
        await new Promise((resolve) => setTimeout(resolve, 5));
        logger.warn(name);
        await cache.get(name, () => 1);
        await cache.fetch(name);
        return this.render('page.html.twig');
      }

      async part(db: Connection) {
        return new Response('Part ' + (await db.fetchValue('SELECT 7')));
      }

      @Route('/edge') edge() { return this.render('edge.html.twig'); }
      @Route('/broken') broken() { return this.render('broken.html.twig', { tea: { a: 1 } }); }

      @Route('/queries')
      async queries(db: Connection, em: EntityManager) {
        await db.executeStatement('INSERT INTO Maker (id, password) VALUES (?, ?)', [9, 'abc12']);
        await db.executeStatement("UPDATE Maker SET password = 'def34' WHERE id = 9");
        for (const id of [1, 2, 3]) await db.fetchAll('SELECT * FROM Tea WHERE id = ?', [id]);
        for (const id of [4, 4]) await db.fetchAll('SELECT id FROM Maker WHERE id = ?', [id]);
        await em.find('Maker', 9);
        return {};
      }

      @Route('/lazy')
      lazy(em: EntityManager) {
        dump(em.getReference('Maker', 5));
        return {};
      }

      @Route('/form')
      async form(request: Request, forms: FormFactory) {
        const builder = forms.createBuilder(null, { csrf_protection: false });
        await (await builder.add('cups', IntegerType).add('word', PasswordType).getForm()).handleRequest(request);
        return {};
      }

      @Route('/mail')
      async mail(mailer: Mailer) {
        await mailer.send({ to: 'ann@example.com', subject: 'Now', html: '<script>alert(1)</script>' });
        await mailer.sendLater({ to: 'ann@example.com', subject: 'Later', text: 'Hi' });
        return {};
      }

      @Route('/admin')
      async admin(security: Security) {
        return [await security.isGranted('ROLE_USER'), await security.isGranted('ROLE_OWNER')];
      }

      @Route('/echo/{token}')
      async echo(request: Request, logger: LoggerInterface) {
        const { user } = (await request.json()) as any;
        request.session.set('note', 'in-session');
        logger.info('Tried ' + user.password + ' with a-Secret-of-the-app-1 on mysql://me:dbword@db/shop');
        return {};
      }
    }`,
};
