import { DoctrineBundle } from 'partita/doctrine-bundle';
import { expect, it } from 'vitest';
import { createProject } from '../../support/project.ts';

it('maps a bundle that is shipped as JavaScript and declarations', async () => {
  const project = createProject({
    'vendor/ReviewBundle.js': `import { Bundle } from 'partita/http-kernel'; export class ReviewBundle extends Bundle {}`,
    'vendor/ReviewBundle.d.ts': `import { Bundle } from 'partita/http-kernel'; export declare class ReviewBundle extends Bundle {}`,
    'vendor/Model/Critic.js': 'export {};',
    'vendor/Model/Critic.d.ts': 'export interface Critic { name: string }',
    'vendor/Entity/Review.js': `
      import { Column, GeneratedValue, Id, ManyToOne, MappedSuperclass } from 'partita/mapping';
      export class Review {}
      const decorate = (key, ...decorators) => decorators.reverse().forEach((decorator) => decorator(Review.prototype, key));
      decorate('id', Id(), GeneratedValue());
      decorate('stars', Column());
      decorate('secret', Column({ type: 'text' }));
      decorate('critic', ManyToOne());
      MappedSuperclass()(Review);`,
    'vendor/Entity/Review.d.ts': `
      import type { Ref } from 'partita/orm';
      import type { Critic } from '../Model/Critic.js';
      export declare abstract class Review { id: number; stars: number | null; private secret; critic: Ref<Critic>; }`,
    'app/Entity/Review.ts': `
      import { Entity, Id } from 'partita/mapping';
      import { Review as BaseReview } from '../../vendor/Entity/Review.js';
      import type { Critic } from '../../vendor/Model/Critic.js';
      @Entity() export class Review extends BaseReview {}
      @Entity() export class Person implements Critic { @Id() name!: string; }`,
  });
  const { ReviewBundle } = await project.import('vendor/ReviewBundle.js');
  const kernel = await project.boot({ bundles: [new DoctrineBundle(), new ReviewBundle()] });
  const { metadata } = await kernel.container.get('doctrine.orm.entity_manager');
  expect(metadata.get('ReviewBundle:Review')).toMatchObject({
    name: 'App\\Entity\\Review',
    fields: { stars: { type: 'integer', nullable: true }, secret: { type: 'text' } },
    associations: {
      critic: { target: 'App\\Entity\\Review#Person', joinColumns: [{ type: 'string', nullable: false }] },
    },
  });
});
