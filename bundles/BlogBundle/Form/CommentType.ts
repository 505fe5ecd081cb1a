import { AbstractType, type FormBuilder, type OptionsResolver, TextareaType } from 'partita/form';
import { Comment } from '../Entity/Comment.ts';

export class CommentType extends AbstractType<Comment> {
  override configureOptions(resolver: OptionsResolver): void {
    resolver.setDefaults({ data_class: Comment, translation_domain: 'BlogBundle' });
  }

  override buildForm(builder: FormBuilder<Comment>): void {
    builder.add('content', TextareaType, { label: 'comment.label', attr: { rows: 4 } });
  }
}
