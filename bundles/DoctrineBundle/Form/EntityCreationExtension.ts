import { AbstractTypeExtension, type Form, FormType, type OptionsResolver } from 'partita/form';
import type { ManagerRegistry } from '../ManagerRegistry.ts';

/** Lets a bundle's form name its mapped superclass as `data_class`, and still create the application's entity. */
export class EntityCreationExtension extends AbstractTypeExtension {
  readonly extendedTypes = [FormType];

  constructor(private readonly managers: ManagerRegistry) {
    super();
  }

  override configureOptions(resolver: OptionsResolver): void {
    resolver.setLazyDefault('empty_data', ({ data_class: dataClass }, previous) => {
      const manager = dataClass && this.managers.getManagerForClass(dataClass);
      return manager ? (form: Form) => (form.isEmpty && !form.isRequired ? null : manager.create(dataClass)) : previous;
    });
  }
}
