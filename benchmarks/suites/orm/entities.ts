import { Cache, Column, Entity, GeneratedValue, Id, ManyToOne } from 'partita/mapping';
import type { Ref } from 'partita/orm';

@Entity()
@Cache({ usage: 'READ_WRITE' })
export class Author {
  @Id() @GeneratedValue() id!: number;
  @Column() name!: string;
  @Column() email!: string;
}

@Entity()
@Cache({ usage: 'READ_WRITE' })
export class Post {
  @Id() @GeneratedValue() id!: number;
  @Column() title!: string;
  @Column({ type: 'text' }) body!: string;
  @Column({ type: 'integer' }) views!: number;
  @Column() published!: boolean;
  @Column() createdAt!: Date;
  @ManyToOne() author!: Ref<Author>;
}
