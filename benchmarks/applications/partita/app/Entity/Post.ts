import { Column, Entity, GeneratedValue, Id, ManyToOne } from 'partita/mapping';
import type { Author } from './Author.ts';

@Entity()
export class Post {
  @Id() @GeneratedValue() id!: number;
  @Column() title!: string;
  @Column({ type: 'text' }) body!: string;
  @Column({ type: 'integer' }) views!: number;
  @Column() published!: boolean;
  @Column() createdAt!: Date;
  @ManyToOne() author!: Author;
}
