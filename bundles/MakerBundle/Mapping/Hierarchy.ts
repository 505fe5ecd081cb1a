import type { ConsoleIO } from 'partita/console';
import { didYouMean } from 'partita/support';
import { MakerError } from '../MakerError.ts';
import type { Project } from '../Project.ts';
import type { MappedClass } from './MappedClass.ts';
import type { Model } from './readModel.ts';

const NONE = 'none';

/** Which class extends and implements which. Mapping files do not say, so it is stated, on disk, guessed or asked. */
export class Hierarchy {
  /** The parents to write, by full names. */
  readonly parents = new Map<string, string>();
  readonly interfaces: Array<{ readonly entity: string; readonly name: string }> = [];
  private readonly guessed = new Set<MappedClass>();

  constructor(
    private readonly project: Project,
    private readonly model: Model,
  ) {}

  parentOf(name: string): string | undefined {
    return this.parents.get(name) ?? this.project.find({ name })?.parent?.name;
  }

  /** A class and what it extends, nearest first. */
  lineageOf(name: string): string[] {
    const lineage = [name];
    for (let parent = this.parentOf(name); parent !== undefined; parent = this.parentOf(parent)) {
      if (lineage.includes(parent)) {
        throw new MakerError('conflict', `${[...lineage, parent].join(' extends ')}: a circle. Correct --extends.`);
      }
      lineage.push(parent);
    }
    return lineage;
  }

  /** Takes `Child=Parent` and `Entity=Interface`. */
  state(parents: readonly string[], interfaces: readonly string[]): void {
    for (const [child, parent] of parents.map((pair) => this.readPair(pair, '--extends Child=Parent'))) {
      const name = this.lookUp(parent)?.name ?? child.resolve(parent.replaceAll('/', '\\'));
      this.parents.set(child.name, this.model.classes.has(name) ? name : this.project.reflector.reflect(name).name);
    }
    for (const [entity, written] of interfaces.map((pair) => this.readPair(pair, '--implements Entity=Interface'))) {
      const name = written.replaceAll('/', '\\');
      const target = this.targetNames.find((one) => one.endsWith(`\\${name}`));
      this.interfaces.push({ entity: entity.name, name: target ?? entity.resolve(name) });
    }
  }

  /** Finds the parents of the classes that do not exist yet, and the entities behind the interfaces. */
  async complete(io: ConsoleIO): Promise<void> {
    const all = [...this.model.classes.values()];
    const open = all.filter((mapped) => this.isOpen(mapped));
    const bases = all.filter(({ hasId, definition }) => hasId && definition.type === 'mappedSuperclass');
    for (const mapped of open) {
      const root = all.find((other) => other !== mapped && other.variants.includes(mapped.name));
      const guess = root ?? (bases.length === 1 ? bases[0] : undefined);
      const candidates = all.filter(
        ({ name, definition: { type } }) =>
          (type === 'mappedSuperclass' || name === root?.name || root?.variants.includes(name)) &&
          !this.lineageOf(name).includes(mapped.name),
      );
      const label = (one: MappedClass): string =>
        this.lookUp(shortNameOf(one.name)) ? shortNameOf(one.name) : one.name;
      const fallback = guess !== undefined && candidates.includes(guess) ? label(guess) : NONE;
      const question = `Which class does ${label(mapped)} extend?`;
      const isPlain = candidates.length === (fallback === NONE ? 0 : 1);
      const answer = isPlain
        ? fallback
        : await io.choice(question, [...candidates.map(label), NONE], { default: fallback });
      if (answer !== NONE) {
        this.parents.set(mapped.name, this.lookUp(answer)!.name);
      }
      if (!isPlain && answer === fallback && answer !== NONE) {
        this.guessed.add(mapped);
      }
    }
    this.guessInterfaces();
    this.report(all);
  }

  private get targetNames(): string[] {
    return [...this.model.classes.values()].flatMap((mapped) =>
      mapped.members.flatMap(({ targetEntity }) => (targetEntity === undefined ? [] : [mapped.resolve(targetEntity)])),
    );
  }

  /** A new class with no id of its own has to get one from a parent. */
  private isOpen({ name, hasId, definition }: MappedClass): boolean {
    return !hasId && definition.type !== 'embeddable' && !this.parents.has(name) && !this.project.find({ name });
  }

  private guessInterfaces(): void {
    for (const name of new Set([...this.targetNames, ...Object.keys(this.model.targets)])) {
      const info = this.project.find({ name });
      const isInterface = !this.model.classes.has(name) && (info === undefined || info.kind === 'interface');
      const entity = this.model.targets[name] ?? this.lookUp(shortNameOf(name).replace(/Interface$/, ''))?.name;
      const isNew = entity !== undefined && (info === undefined || this.project.find({ name: entity }) === undefined);
      if (
        isInterface &&
        isNew &&
        this.model.classes.has(entity) &&
        !this.interfaces.some((pair) => pair.name === name)
      ) {
        this.interfaces.push({ entity, name });
      }
    }
  }

  private report(all: readonly MappedClass[]): void {
    const { warnings } = this.project.changes;
    const ancestors = new Set(all.flatMap(({ name }) => this.lineageOf(name).slice(1)));
    const guesses = [...this.guessed].map(({ name }) => [name, this.parents.get(name)!].map(shortNameOf).join('='));
    if (guesses.length > 0) {
      warnings.push(`These parents are guesses: ${guesses.join(', ')}. Correct one with --extends Child=Parent.`);
    }
    for (const mapped of all.filter(({ name }) => !this.project.find({ name }))) {
      const shortName = shortNameOf(mapped.name);
      if (mapped.definition.type === 'mappedSuperclass' && !ancestors.has(mapped.name)) {
        warnings.push(
          `No class extends ${mapped.name}. If one should, run this again with --extends Child=${shortName}.`,
        );
      }
      if (mapped.definition.type === 'entity' && this.isOpen(mapped)) {
        throw mapped.error(`it has no id, and no parent is known. Map an id, or pass --extends ${shortName}=Parent.`);
      }
    }
  }

  private readPair(pair: string, usage: string): [MappedClass, string] {
    const [, name, other] = /^([^=]+)=([^=]+)$/.exec(pair) ?? [];
    const mapped = this.lookUp(name ?? '');
    if (mapped === undefined || other === undefined) {
      const hint = didYouMean(name ?? '', [...this.model.classes.keys()].map(shortNameOf));
      throw new MakerError(
        'invalid_name',
        `"${pair}" does not start with one class of a mapping file. Write ${usage}.${hint}`,
      );
    }
    return [mapped, other];
  }

  /** The one mapped class with that full or short name. */
  private lookUp(name: string): MappedClass | undefined {
    const ending = `\\${name.replaceAll('/', '\\')}`;
    const found = [...this.model.classes.values()].filter((mapped) => `\\${mapped.name}`.endsWith(ending));
    return found.length === 1 ? found[0] : undefined;
  }
}

function shortNameOf(name: string): string {
  return name.split('\\').at(-1)!;
}
