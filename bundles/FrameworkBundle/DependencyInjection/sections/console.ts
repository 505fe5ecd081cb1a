import { LintYamlCommand } from '../../Command/LintYamlCommand.ts';
import { RegisterCommandsPass } from '../Compiler/RegisterCommandsPass.ts';
import { defineSection } from '../Section.ts';

export default defineSection({
  keys: {},
  load(_config, container) {
    container.registerForAutoconfiguration('partita/console#Command').addTag('console.command');
    container.register('console.command.lint_yaml', LintYamlCommand);
    // Late, so that it sees the commands that other passes register.
    container.addCompilerPass(new RegisterCommandsPass(), -200);
  },
});
