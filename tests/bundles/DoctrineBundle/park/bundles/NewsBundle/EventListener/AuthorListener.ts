import { AsEntityListener } from 'partita/doctrine-bundle';
import type { AuthorInterface } from '../Model/AuthorInterface.ts';

@AsEntityListener({ entity: 'NewsBundle\\Model\\AuthorInterface' })
export class AuthorListener {
  readonly welcomed: string[] = [];

  postPersist(author: AuthorInterface): void {
    this.welcomed.push(author.name);
  }
}
