import type { AuthorInterface } from 'partita/blog-bundle';
import { Column, Entity } from 'partita/mapping';
import { Groups } from 'partita/serializer';
import { User as BaseUser } from 'partita/user-bundle';
import { Assert } from 'partita/validator';

@Entity()
export class User extends BaseUser implements AuthorInterface {
  @Column({ length: 80 }) @Assert.NotBlank() @Groups('post') displayName!: string;
}
