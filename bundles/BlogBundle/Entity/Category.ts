import { Column, Entity, GeneratedValue, Id } from 'partita/mapping';
import { Groups } from 'partita/serializer';

@Entity({ table: 'blog_category' })
export class Category {
  @Id() @GeneratedValue() id!: number;
  @Column({ length: 60 }) @Groups('post') name!: string;
  @Column({ length: 80, unique: true }) slug!: string;
}
