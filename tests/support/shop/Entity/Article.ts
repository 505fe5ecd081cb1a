import { Column, Entity } from 'partita/mapping';
import { Content } from './Content.ts';

@Entity()
export class Article extends Content {
  @Column({ type: 'text' }) body!: string;
  @Column() wordCount!: number;
}
