import { serviceClosure } from 'partita/dependency-injection';
import { Validator } from 'partita/validator';
import { z } from 'zod';
import { DebugValidatorCommand } from '../../Command/DebugValidatorCommand.ts';
import { PayloadMapper } from '../../Validation/PayloadMapper.ts';
import { PayloadResolver } from '../../Validation/PayloadResolver.ts';
import { ValidationPass } from '../Compiler/ValidationPass.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {
    validation: z.object({
      translation_domain: z.string().default('validators').describe('Where messages are looked up first.'),
      mapping: z.object({
        paths: z.array(z.string()).default([]).describe('Further YAML files of constraints, or folders of them.'),
      }),
    }),
  },
  load({ validation }, container) {
    container.register('validator', Validator).setFactory('FrameworkBundle\\Validation\\createValidator').setPublic();
    container.setAlias(Validator, 'validator');
    container.addCompilerPass(new ValidationPass(validation.mapping.paths, validation.translation_domain), -40);
    container.register('validator.payload_mapper', PayloadMapper);
    container
      .register('validator.payload_resolver', PayloadResolver)
      .addArgument(serviceClosure('validator.payload_mapper'))
      .addTag('controller.argument_resolver', { priority: 100 });
    container.register('console.command.debug_validator', DebugValidatorCommand);
  },
});
