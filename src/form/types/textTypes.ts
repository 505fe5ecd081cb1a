import { AbstractType } from '../building/AbstractType.ts';
import type { FormBuilder } from '../building/FormBuilder.ts';
import type { OptionsResolver } from '../building/OptionsResolver.ts';
import { refuse } from '../data/TransformationFailedError.ts';
import { isScalar } from '../data/values.ts';
import type { Form } from '../Form.ts';
import { FormEvents } from '../FormEvents.ts';
import type { Options } from '../FormOptions.ts';
import type { FormView } from '../FormView.ts';

/** Changes or refuses text before it is read. */
function onText(builder: FormBuilder<string>, change: (text: string) => string): void {
  builder.addEventListener(FormEvents.PRE_SUBMIT, (event) => {
    if (typeof event.data === 'string' && event.data !== '') {
      event.data = change(event.data);
    }
  });
}

/** A line of text. Left empty, it gives null, or `''` with `empty_data: ''`. */
export class TextType extends AbstractType<string> {
  override configureOptions(resolver: OptionsResolver): void {
    resolver.setDefaults({ compound: false, empty_data: () => '' });
  }

  override buildForm(builder: FormBuilder<string>, options: Options): void {
    // No database can be relied on to store this character.
    onText(builder, (text) => (text.includes('\0') ? refuse('The text has a null character.') : text));
    if (options.empty_data === '') {
      builder.addViewTransformer({
        transform: (value) => (isScalar(value) ? String(value) : value),
        reverseTransform: (text) => text ?? '',
      });
    }
  }
}

/** Several lines, which end in `\n` whatever the browser sends. */
export class TextareaType extends AbstractType<string> {
  override readonly parent = TextType;

  override buildForm(builder: FormBuilder<string>): void {
    onText(builder, (text) => text.replaceAll(/\r\n?/g, '\n'));
  }
}

export class EmailType extends AbstractType<string> {
  override readonly parent = TextType;
}

export class SearchType extends AbstractType<string> {
  override readonly parent = TextType;
}

export class TelType extends AbstractType<string> {
  override readonly parent = TextType;
}

interface PasswordOptions {
  /** False shows the password again in a form that was invalid. */
  always_empty: boolean;
}

export class PasswordType extends AbstractType<string, PasswordOptions> {
  override readonly parent = TextType;

  override configureOptions(resolver: OptionsResolver<PasswordOptions>): void {
    resolver.setDefaults({ always_empty: true, trim: false });
  }

  override buildView(view: FormView, form: Form<string>, options: Options<PasswordOptions>): void {
    if (options.always_empty || !form.isSubmitted) {
      view.vars.value = '';
    }
  }
}

interface UrlOptions {
  /** What `example.com` gets in front; null for nothing. */
  default_protocol: string | null;
}

export class UrlType extends AbstractType<string, UrlOptions> {
  override readonly parent = TextType;

  override configureOptions(resolver: OptionsResolver<UrlOptions>): void {
    resolver.setDefaults({ default_protocol: 'https' });
  }

  override buildForm(builder: FormBuilder<string>, { default_protocol: protocol }: Options<UrlOptions>): void {
    if (protocol !== null) {
      onText(builder, (text) => (/^(?:[/.]|[\w+.-]+:\/\/|[^:/?#@]+@)/.test(text) ? text : `${protocol}://${text}`));
    }
  }

  override buildView(view: FormView, _form: Form<string>, options: Options<UrlOptions>): void {
    // A browser would not let a "url" input be sent without a protocol.
    if (options.default_protocol !== null) {
      view.vars.type = 'text';
      view.vars.attr = { inputmode: 'url', ...view.vars.attr };
    }
  }
}

/** A colour such as `#ff8800`. */
export class ColorType extends AbstractType<string> {
  override readonly parent = TextType;

  override configureOptions(resolver: OptionsResolver): void {
    resolver.setDefaults({ invalid_message: 'Enter a colour such as #ff8800.' });
  }

  override buildForm(builder: FormBuilder<string>): void {
    onText(builder, (text) => (/^#[\da-f]{6}$/i.test(text) ? text.toLowerCase() : refuse('It is no colour.')));
  }
}

export class HiddenType extends AbstractType<string> {
  override configureOptions(resolver: OptionsResolver): void {
    resolver.setDefaults({ compound: false, required: false, error_bubbling: true });
  }
}
