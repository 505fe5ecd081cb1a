import { Column, GeneratedValue, Id, JoinColumn, ManyToOne, MappedSuperclass, UniqueConstraint } from 'partita/mapping';
import type { Ref } from 'partita/orm';

/** The texts of an entity in one locale. Extend it with the fields that are translated. */
@MappedSuperclass()
@UniqueConstraint({ fields: ['translatable', 'locale'] })
export abstract class Translation<T extends object = object> {
  @Id() @GeneratedValue() id!: number;
  @Column({ length: 35 }) locale!: string;
  @ManyToOne({ inversedBy: 'translations' }) @JoinColumn({ onDelete: 'CASCADE' }) translatable!: Ref<T>;
}
