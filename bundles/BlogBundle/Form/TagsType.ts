import { AbstractType, CollectionType, type FormBuilder, type OptionsResolver } from 'partita/form';
import { Assert } from 'partita/validator';
import type { Tag } from '../Entity/Tag.ts';
import type { TagRepository } from '../Repository/TagRepository.ts';

/** A list of names, which stand for tags that exist or are new. */
export class TagsType extends AbstractType<Iterable<Tag>, Record<string, unknown>> {
  override readonly parent = CollectionType;

  constructor(private readonly tags: TagRepository) {
    super();
  }

  override configureOptions(resolver: OptionsResolver<Record<string, unknown>>): void {
    resolver.setDefaults({
      block_prefix: 'blog_tags',
      required: false,
      allow_add: true,
      allow_delete: true,
      delete_empty: true,
      constraints: [Assert.Count({ max: 10 })],
      entry_options: {
        label: false,
        block_prefix: 'blog_tag',
        attr: { 'aria-label': 'form.tag', maxlength: 40 },
        // Lower case can be longer than what was typed.
        constraints: [Assert.Length({ max: 40, normalizer: (name: string) => name.normalize().toLowerCase() })],
      },
    });
  }

  override buildForm(builder: FormBuilder<Iterable<Tag>>): void {
    builder.addModelTransformer<Iterable<Tag>, string[]>({
      transform: (tags) => Array.from(tags ?? [], (tag) => tag.name),
      reverseTransform: (names) => this.tags.findOrCreate(names ?? []),
    });
  }
}
