import { attributesOf, type Class, type ClassInfo } from '../../reflection/index.ts';
import { AsDecorator, Autoconfigure, Exclude } from '../attributes.ts';
import type { ContainerBuilder } from '../ContainerBuilder.ts';
import { ContainerError } from '../ContainerError.ts';
import { Definition } from '../Definition.ts';
import { applyDefaults, keepError } from './definitions.ts';

/** Adds a template's settings; what the definition says itself wins. */
function applyTemplate(definition: Definition, template: Definition): void {
  definition.public ??= template.public;
  definition.shared ??= template.shared;
  definition.lazy ??= template.lazy;
  definition.autowire ??= template.autowire;
  definition.dispose ??= template.dispose;
  definition.configurator ??= template.configurator;
  definition.tags.push(...template.tags.filter(({ name }) => !definition.hasTag(name)));
  definition.calls.unshift(...template.calls.map((call) => ({ ...call, template: call })));
  definition.properties = new Map([...template.properties, ...definition.properties]);
  definition.bindings = new Map([...template.bindings, ...definition.bindings]);
}

/** Configures services from the interfaces and decorators of their classes. */
export class Autoconfigurator {
  private readonly done = new WeakSet<Definition>();
  private readonly keys = new Map<string | Class, string>();

  constructor(private readonly container: ContainerBuilder) {}

  /** Configures each definition once, so that it can run again after a pass has added some. */
  async configureNewServices(): Promise<void> {
    for (const [id, definition] of this.container.definitions) {
      if (this.done.has(definition) || definition.abstract || definition.synthetic) {
        continue;
      }
      this.done.add(definition);
      let info: ClassInfo | undefined;
      try {
        info = this.container.classOf(definition);
      } catch (error) {
        keepError(id, definition, error);
      }
      if (info !== undefined) {
        await this.configure(id, definition, info);
      }
      if (definition.parent === undefined) {
        applyDefaults(definition);
      }
    }
  }

  private async configure(id: string, definition: Definition, info: ClassInfo): Promise<void> {
    const isEnabled = definition.autoconfigure !== false;
    if (isEnabled && info.reference !== undefined) {
      this.applyAttributes(id, definition, info, await this.container.reflector.load(info));
    }
    for (const { type, template, file } of this.container.state.templates.toReversed()) {
      const applies = file === undefined ? isEnabled : file === definition.location?.file;
      if (applies && this.container.reflector.isSubtype(info, { key: this.keyOf(type, template) })) {
        applyTemplate(definition, template);
      }
    }
  }

  private applyAttributes(id: string, definition: Definition, info: ClassInfo, target: Class): void {
    if (definition.discovered && attributesOf(target, Exclude).length > 0) {
      this.container.remove(id);
      return;
    }
    definition.decorates ??= attributesOf(target, AsDecorator).find((use) => use.declaredBy === target)?.value;
    for (const { value } of attributesOf(target, Autoconfigure).toReversed()) {
      const template = Object.assign(new Definition(), {
        public: value.public,
        shared: value.shared,
        lazy: value.lazy,
      });
      for (const tag of value.tags ?? []) {
        const { name, ...attributes } = typeof tag === 'string' ? { name: tag } : tag;
        template.addTag(name, attributes);
      }
      applyTemplate(definition, template);
    }
    for (const use of attributesOf(target)) {
      for (const configure of this.container.state.attributeConfigurators.get(use.attribute) ?? []) {
        configure(definition, use as never, info);
      }
    }
  }

  private keyOf(type: string | Class, { location }: Definition): string {
    let key = this.keys.get(type);
    if (key === undefined) {
      try {
        key = this.container.reflector.reflect(type).key;
      } catch (error) {
        throw new ContainerError('invalid_definition', (error as Error).message, { location, cause: error });
      }
      this.keys.set(type, key);
    }
    return key;
  }
}
