import { Sluggable, UniqueEntity } from 'partita/doctrine-bundle';
import { Column, Entity, GeneratedValue, Id } from 'partita/mapping';
import { Groups } from 'partita/serializer';
import { Assert } from 'partita/validator';

@Entity({ table: 'blog_category' })
@UniqueEntity('name')
export class Category {
  @Id() @GeneratedValue() id!: number;
  @Column({ length: 60, unique: true }) @Assert.NotBlank() @Groups('post') name!: string;
  @Column({ length: 80 }) @Sluggable({ fields: ['name'] }) slug!: string;
}
