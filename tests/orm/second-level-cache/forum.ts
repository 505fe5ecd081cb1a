import {
  Cache,
  Column,
  DiscriminatorMap,
  Entity,
  GeneratedValue,
  Id,
  InheritanceType,
  JoinColumn,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
} from 'partita/mapping';
import type { Collection, Ref } from 'partita/orm';

@Entity()
@Cache({ usage: 'READ_WRITE', region: 'boards' })
export class Board {
  @Id() @Column() id!: number;
  @Column() name!: string;
  @ManyToOne() @JoinColumn({ onDelete: 'CASCADE' }) parent!: Ref<Board> | null;
  @OneToMany({ mappedBy: 'board', orderBy: { score: 'DESC' } })
  @Cache({ region: 'lists' })
  threads!: Collection<Thread>;
  @OneToMany({ mappedBy: 'host' }) @Cache() polls!: Collection<Poll>;
  @OneToOne({ mappedBy: 'board' }) @Cache() banner!: Ref<Banner> | null;
}

/** It is not cached, and stands between two that are. */
@Entity()
export class Section {
  @Id() @Column() id!: number;
  @ManyToOne() @JoinColumn({ onDelete: 'CASCADE' }) board!: Ref<Board> | null;
  @OneToMany({ mappedBy: 'section' }) @Cache({ usage: 'READ_WRITE' }) threads!: Collection<Thread>;
}

@Entity()
@InheritanceType('JOINED')
@DiscriminatorMap({ thread: 'Thread', poll: 'Poll' })
@Cache({ usage: 'READ_WRITE', region: 'threads' })
export class Thread {
  @Id() @Column() id!: number;
  @Column() score!: number;
  @Column() tenant!: number;
  @ManyToOne({ inversedBy: 'threads' }) @JoinColumn({ onDelete: 'SET NULL' }) board!: Ref<Board> | null;
  @ManyToOne({ inversedBy: 'threads' }) @JoinColumn({ onDelete: 'CASCADE' }) section!: Ref<Section> | null;
  @ManyToMany({ inversedBy: 'threads', orderBy: { weight: 'ASC' } }) @Cache() labels!: Collection<Label>;
  @OneToMany({ mappedBy: 'thread' }) @Cache() replies!: Collection<Reply>;
}

@Entity()
export class Poll extends Thread {
  @Column() votes!: number;
  @ManyToOne({ inversedBy: 'polls' }) @JoinColumn({ onDelete: 'SET NULL' }) host!: Ref<Board> | null;
}

@Entity()
@InheritanceType('SINGLE_TABLE')
@DiscriminatorMap({ label: 'Label', badge: 'Badge' })
@Cache({ usage: 'NONSTRICT_READ_WRITE', region: 'labels' })
export class Label {
  @Id() @Column({ length: 20 }) id!: string;
  @Column() weight!: number;
  @ManyToMany({ mappedBy: 'labels' }) @Cache() threads!: Collection<Thread>;
}

@Entity()
export class Badge extends Label {
  @Column() level!: number | null;
}

@Entity()
@Cache({ usage: 'NONSTRICT_READ_WRITE' })
export class Reply {
  @Id() @GeneratedValue() id!: number;
  @Column() likes!: number;
  @ManyToOne({ inversedBy: 'replies' }) @JoinColumn({ onDelete: 'CASCADE' }) thread!: Ref<Thread> | null;
}

@Entity()
@Cache({ usage: 'READ_WRITE' })
export class Banner {
  @Id() @Column() id!: number;
  @OneToOne({ inversedBy: 'banner' }) @JoinColumn({ onDelete: 'SET NULL' }) board!: Ref<Board> | null;
}

@Entity()
@Cache()
export class Country {
  @Id() @Column({ length: 2 }) code!: string;
  @Id() @Column() year!: number;
  @Column() name!: string;
  @Column({ type: 'blob' }) flag!: Buffer | null;
  @Column() founded!: Date | null;
  @Column({ type: 'bigint' }) people!: bigint | null;
  @Column({ type: 'json', nullable: true }) facts!: unknown;
  @ManyToMany() @Cache() labels!: Collection<Label>;
}
