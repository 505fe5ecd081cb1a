import { Autowire } from 'partita/dependency-injection';
import {
  AbstractType,
  CheckboxType,
  DateTimeType,
  EntityType,
  FileType,
  type FormBuilder,
  FormEvents,
  type OptionsResolver,
  TextareaType,
} from 'partita/form';
import { Assert } from 'partita/validator';
import { COVER_TYPES } from '../Cover/CoverStorage.ts';
import { Category } from '../Entity/Category.ts';
import { Post } from '../Entity/Post.ts';
import { TagsType } from './TagsType.ts';

/** A small file can unpack to an image that no phone can hold. */
const MAX_PIXELS = 50_000_000;

/** The editor. A field that a type extension adds appears by itself. */
export class PostType extends AbstractType<Post> {
  /** @internal */
  constructor(@Autowire('%blog.covers.max_size%') private readonly maxSize: string) {
    super();
  }

  override configureOptions(resolver: OptionsResolver): void {
    resolver.setDefaults({ data_class: Post, translation_domain: 'BlogBundle', label_format: 'form.%name%' });
  }

  override buildForm(builder: FormBuilder<Post>): void {
    builder
      .add('title')
      .add('summary')
      .add('content', TextareaType, { help: 'form.content_help', attr: { rows: 12 } })
      .add('category', EntityType, {
        class: Category,
        required: false,
        placeholder: 'form.no_category',
        query_builder: (categories) => categories.createQueryBuilder('c').orderBy('c.name'),
      })
      .add('tags', TagsType)
      .add('coverFile', FileType, {
        mapped: false,
        required: false,
        help: 'form.cover_help',
        attr: { accept: COVER_TYPES.join() },
        constraints: [Assert.Image({ mimeTypes: COVER_TYPES, maxSize: this.maxSize, maxPixels: MAX_PIXELS })],
      })
      .add('removeCover', CheckboxType, { mapped: false, required: false })
      .add('publishedAt', DateTimeType, {
        required: false,
        help: 'form.published_help',
        getter: (post: Post) => (post.id === undefined ? null : post.publishedAt),
        setter: (post: Post, date: Date | null) => {
          post.publishedAt = date ?? new Date();
        },
      })
      .addEventListener<Post | null>(FormEvents.PRE_SET_DATA, ({ form, data }) => {
        if (!data?.cover) {
          form.remove('removeCover');
        }
      });
  }
}
