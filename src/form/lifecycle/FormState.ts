import type { Blueprint } from '../building/FormConfig.ts';
import { Changes } from '../data/Changes.ts';
import type { TransformationFailedError } from '../data/TransformationFailedError.ts';
import type { FieldError, Form } from '../Form.ts';

/** What changes about a form while it is filled and submitted. */
export class FormState {
  readonly children = new Map<string, Form>();
  /** Fields that were added to the built form, and are not built yet. */
  readonly pending = new Map<string, Blueprint>();
  readonly errors: FieldError[] = [];
  model: unknown = null;
  view: unknown = null;
  extra: Record<string, unknown> = {};
  failure: TransformationFailedError | undefined;
  isFilled = false;
  isSubmitted = false;
  /** From the call of `handleRequest` until its caller has had to wait. */
  isStarting = false;
  isClicked = false;
  /** The rest is kept on the root. This says that submission and validation are over. */
  isComplete = false;
  clickedButton: Form | null = null;
  #changes: Changes | undefined;

  get changes(): Changes {
    return (this.#changes ??= new Changes());
  }
}
