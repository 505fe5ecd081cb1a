import { Column, GeneratedValue, Id, ManyToOne, MappedSuperclass } from 'partita/mapping';
import type { Ref } from 'partita/orm';
import type { Post } from './Post.ts';

@MappedSuperclass()
export abstract class Comment {
  @Id() @GeneratedValue() id!: number;
  @Column() text!: string;
  @ManyToOne() post!: Ref<Post>;
}
