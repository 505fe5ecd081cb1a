import { Column, Entity, GeneratedValue, Id } from 'partita/mapping';
import { Groups } from 'partita/serializer';

@Entity({ table: 'blog_tag' })
export class Tag {
  @Id() @GeneratedValue() id!: number;
  @Column({ length: 40, unique: true }) @Groups('post') name!: string;
}
