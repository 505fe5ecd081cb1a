import { didYouMean } from '../../support/index.ts';
import { parseBoolean } from '../input/convertValue.ts';
import { escapeControls } from '../output/style.ts';
import { type Question, readAnswer, Refusal } from './Question.ts';

export interface AskOptions {
  /** Taken for an empty answer and without interaction. Use `''` to make the answer optional. */
  readonly default?: string | undefined;
  /** Keeps the answer off the screen, as for a password. */
  readonly hidden?: boolean;
  /** Returns what is wrong with an answer, or nothing. */
  validate?(answer: string): string | undefined;
}

export function textQuestion(message: string, options: AskOptions): Question<string> {
  const shownDefault = options.hidden ? '' : escapeControls(options.default ?? '');
  const question: Question<string> = {
    message: escapeControls(message),
    default: options.default,
    hint: shownDefault && `[${shownDefault}]`,
    parse(line) {
      const answer = options.hidden ? line : line.trim();
      const problem = options.validate?.(answer);
      return problem === undefined ? answer : new Refusal(problem);
    },
    async prompt({ password, text }, common) {
      const validate = (line = ''): string | undefined => {
        const answer = readAnswer(question, line);
        return answer instanceof Refusal ? escapeControls(answer.reason) : undefined;
      };
      const line = await (options.hidden
        ? password({ ...common, validate })
        : text({ ...common, validate, placeholder: shownDefault, defaultValue: shownDefault }));
      return typeof line === 'symbol'
        ? line
        : (readAnswer(question, line === shownDefault ? '' : (line ?? '')) as string);
    },
  };
  return question;
}

export function confirmQuestion(message: string, fallback: boolean | undefined): Question<boolean> {
  return {
    message: escapeControls(message),
    default: fallback,
    hint: fallback === undefined ? '(y/n)' : fallback ? '(Y/n)' : '(y/N)',
    parse: (line) => parseBoolean(line.trim()) ?? new Refusal('Answer yes or no.'),
    prompt: ({ confirm }, common) => confirm({ ...common, initialValue: fallback ?? false }),
  };
}

function pick<Choice extends string>(answer: string, choices: readonly Choice[]): Choice | Refusal {
  return (
    choices.find((choice) => choice === answer) ??
    new Refusal(`"${answer}" is not one of ${choices.join(', ')}.${didYouMean(answer, choices)}`)
  );
}

function describeChoices(choices: readonly string[], fallback: string | undefined): string {
  return escapeControls(`(${choices.join(', ')})${fallback ? ` [${fallback}]` : ''}`);
}

function toOptions(choices: readonly string[]): Array<{ value: string; label: string }> {
  return choices.map((value) => ({ value, label: escapeControls(value) }));
}

export function choiceQuestion(
  message: string,
  choices: readonly string[],
  fallback: string | undefined,
): Question<string> {
  return {
    message: escapeControls(message),
    default: fallback,
    hint: describeChoices(choices, fallback),
    parse: (line) => pick(line.trim(), choices),
    prompt: ({ select }, common) => select({ ...common, options: toOptions(choices), initialValue: fallback }),
  };
}

export function multipleChoiceQuestion(
  message: string,
  choices: readonly string[],
  fallback: readonly string[] | undefined,
): Question<string[]> {
  return {
    message: escapeControls(message),
    default: fallback && [...fallback],
    hint: describeChoices(choices, fallback?.join(', ')),
    parse(line) {
      const picked = (choices.includes(line) ? [line] : line.split(',')).map((item) => pick(item.trim(), choices));
      return picked.find((item) => item instanceof Refusal) ?? (picked as string[]);
    },
    prompt: ({ multiselect }, common) =>
      multiselect({
        ...common,
        options: toOptions(choices),
        initialValues: fallback,
        required: fallback?.length !== 0,
      }),
  };
}
