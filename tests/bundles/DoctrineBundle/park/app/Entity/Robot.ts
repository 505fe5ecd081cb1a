import { Entity, Id } from 'partita/mapping';
import type { AuthorInterface } from '../../bundles/NewsBundle/Model/AuthorInterface.ts';

@Entity()
export class Robot implements AuthorInterface {
  @Id() name!: string;
}
