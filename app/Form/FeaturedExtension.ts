import { PostType } from 'partita/blog-bundle';
import { AbstractTypeExtension, CheckboxType, type FormBuilder } from 'partita/form';
import type { Security } from 'partita/security';
import type { Post } from '../Entity/Post.ts';

/** Lets editors put a post on the home page. */
export class FeaturedExtension extends AbstractTypeExtension<Post> {
  readonly extendedTypes = [PostType];

  constructor(private readonly security: Security) {
    super();
  }

  override async buildForm(builder: FormBuilder<Post>): Promise<void> {
    if (await this.security.isGranted('ROLE_EDITOR')) {
      builder.add('featured', CheckboxType, {
        required: false,
        label: 'form.featured',
        translation_domain: 'messages',
      });
    }
  }
}
