import { Column, Entity } from 'partita/mapping';
import { Content } from './Content.ts';

@Entity()
export class Video extends Content {
  @Column() durationSeconds!: number;
  @Column({ type: 'bigint' }) sizeBytes!: string | null;
}
