import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isGlob } from 'partita/config';
import {
  type CompilerPassInterface,
  type ContainerBuilder,
  ContainerError,
  service,
  serviceLocator,
} from 'partita/dependency-injection';
import { ResourceLocator } from 'partita/http-kernel';
import { compileMappingFile } from 'partita/validator';

const TAG = 'validator.constraint_validator';
const INTERFACES = ['ConstraintValidatorInterface', 'ValidatorConstraintInterface'];

/** Compiles every `validation.yml`, and finds the services that validate constraints. */
export class ValidationPass implements CompilerPassInterface {
  constructor(
    private readonly paths: readonly string[],
    private readonly translationDomain: string,
  ) {}

  async process(container: ContainerBuilder): Promise<void> {
    const names = Object.fromEntries(
      container
        .findTagged(TAG)
        .map(({ attributes }) => attributes.constraint)
        .filter((name) => typeof name === 'string')
        .map((name) => [name.split(/[\\#]/).at(-1)!, name]),
    );
    const mappings = [];
    for (const file of this.findFiles(container)) {
      container.resources.addFile(file);
      mappings.push(...(await compileMappingFile(file, container.reflector, names)));
    }
    const ids = [...container.definitions.keys()].filter((id) => this.isValidator(container, id));
    container.getDefinition('validator').setArgument(0, {
      translator: service('translator'),
      translationDomain: this.translationDomain,
      mappings,
      services: serviceLocator(Object.fromEntries(ids.map((id) => [id, service(id)]))),
      serviceClasses: ids.flatMap((id) => {
        const info = container.classOf(id);
        return info?.reference ? [{ id, shortName: info.shortName, reference: info.reference }] : [];
      }),
    });
  }

  /** By the interface's short name, which spares every application from reading class-validator's types. */
  private isValidator(container: ContainerBuilder, id: string): boolean {
    const definition = container.getDefinition(id);
    const supertypes =
      definition.abstract || definition.errors.length > 0
        ? []
        : [...(container.classOf(id)?.supertypes.values() ?? [])];
    return definition.hasTag(TAG) || supertypes.some(({ shortName }) => INTERFACES.includes(shortName));
  }

  private findFiles(container: ContainerBuilder): Set<string> {
    const { bundles, appDir } = ResourceLocator.of(container);
    const { projectDir, resources } = container;
    const conventional = [...bundles.map(({ path }) => path), appDir]
      .map((root) => join(root, 'Resources/config'))
      .concat(join(projectDir, 'config'))
      .flatMap((directory) => resources.addGlob('{validation,validation/**/*,validator/**/*}.{yml,yaml}', directory));
    const configured = this.paths.flatMap((path) => {
      if (!isGlob(path) && !existsSync(resolve(projectDir, path))) {
        const message = `framework.validation.mapping.paths has "${path}", which does not exist.`;
        throw new ContainerError('invalid_definition', message);
      }
      return resources.addGlob(/\.ya?ml$/.test(path) || isGlob(path) ? path : `${path}/**/*.{yml,yaml}`, projectDir);
    });
    return new Set([...conventional, ...configured]);
  }
}
