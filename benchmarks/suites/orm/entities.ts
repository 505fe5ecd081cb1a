import { Column, Entity, GeneratedValue, Id, ManyToOne } from 'partita/mapping';
import type { Ref } from 'partita/orm';

@Entity()
export class Author {
  @Id() @GeneratedValue() id!: number;
  @Column() name!: string;
  @Column() email!: string;
}

@Entity()
export class Post {
  @Id() @GeneratedValue() id!: number;
  @Column() title!: string;
  @Column({ type: 'text' }) body!: string;
  @Column({ type: 'integer' }) views!: number;
  @Column() published!: boolean;
  @Column() createdAt!: Date;
  @ManyToOne() author!: Ref<Author>;
}
