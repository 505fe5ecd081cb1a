type Scalar = string | number | boolean;

export interface ArgumentDefinition {
  readonly description?: string;
  /** The default is `string`. */
  readonly type?: 'string' | 'integer' | 'number' | 'boolean';
  /** The only strings that are accepted. */
  readonly choices?: readonly string[];
  /** An option that can be repeated, or a last argument that takes all remaining words. */
  readonly list?: boolean;
  readonly required?: boolean;
  readonly default?: Scalar | readonly Scalar[];
  readonly min?: number;
  readonly max?: number;
}

export interface OptionDefinition extends ArgumentDefinition {
  /** One letter, without the dash. */
  readonly short?: string;
  /** Adds `--no-<name>` to a boolean, which is then undefined when neither is given. `default: true` adds it too. */
  readonly negatable?: boolean;
  /** Makes the value optional: `--color` alone gives this, and another is joined to it, as in `--color=never`. */
  readonly implied?: string | number;
}

export type Parameters = Readonly<Record<string, OptionDefinition>>;

export interface CommandDefinition {
  /** Words joined by colons: `app:user:create`. */
  readonly name: string;
  /** One line, for `list`. */
  readonly description?: string;
  readonly aliases?: readonly string[];
  /** Keeps it out of `list`, of suggestions and of abbreviations. */
  readonly hidden?: boolean;
  /** Longer text for `help`. */
  readonly help?: string;
  /** In the order in which they are typed. */
  readonly arguments?: Readonly<Record<string, ArgumentDefinition>>;
  /** The key `dryRun` is typed as `--dry-run`. */
  readonly options?: Parameters;
}

type ItemOf<Parameter> = Parameter extends { choices: ReadonlyArray<infer Choice> }
  ? Choice
  : Parameter extends { type: 'integer' | 'number' }
    ? number
    : Parameter extends { type: 'boolean' }
      ? boolean
      : string;

type ValueOf<Parameter> = Parameter extends { list: true }
  ? Array<ItemOf<Parameter>>
  : Parameter extends { required: true } | { default: Scalar }
    ? ItemOf<Parameter>
    : Parameter extends { negatable: true }
      ? boolean | undefined
      : Parameter extends { type: 'boolean' }
        ? boolean
        : ItemOf<Parameter> | undefined;

type ParametersOf<Definition> = (Definition extends { arguments: infer Arguments } ? Arguments : unknown) &
  (Definition extends { options: infer Options } ? Options : unknown);

/** The arguments and options of a command in one object: `InputOf<typeof GreetCommand>`. */
export type InputOf<CommandClass extends { readonly definition: CommandDefinition }> = {
  -readonly [Key in keyof ParametersOf<CommandClass['definition']>]: ValueOf<
    ParametersOf<CommandClass['definition']>[Key]
  >;
};

/** Keeps the exact types of a definition, for `InputOf`. */
export function defineCommand<const Definition extends CommandDefinition>(definition: Definition): Definition {
  return definition;
}
