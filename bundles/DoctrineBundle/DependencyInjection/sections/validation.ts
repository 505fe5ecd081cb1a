import { UniqueEntityValidator } from '../../Validator/UniqueEntityValidator.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load(_config, container) {
    container
      .register('doctrine.orm.validator.unique', UniqueEntityValidator)
      .addTag('validator.constraint_validator', { constraint: 'DoctrineBundle\\Validator\\UniqueEntity' });
  },
});
