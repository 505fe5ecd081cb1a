import { Post as BasePost } from 'partita/blog-bundle';
import { Column, Entity } from 'partita/mapping';

@Entity()
export class Post extends BasePost {
  /** Whether the home page shows it. */
  @Column() featured: boolean = false;
}
