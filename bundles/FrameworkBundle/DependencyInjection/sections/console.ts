import { AboutCommand } from '../../Command/AboutCommand.ts';
import { AssetsInstallCommand } from '../../Command/AssetsInstallCommand.ts';
import { CacheClearCommand } from '../../Command/CacheClearCommand.ts';
import { CacheWarmupCommand } from '../../Command/CacheWarmupCommand.ts';
import { ConfigDumpReferenceCommand } from '../../Command/ConfigDumpReferenceCommand.ts';
import { DebugAutowiringCommand } from '../../Command/DebugAutowiringCommand.ts';
import { DebugConfigCommand } from '../../Command/DebugConfigCommand.ts';
import { DebugContainerCommand } from '../../Command/DebugContainerCommand.ts';
import { DebugEventDispatcherCommand } from '../../Command/DebugEventDispatcherCommand.ts';
import { LintContainerCommand } from '../../Command/LintContainerCommand.ts';
import { LintYamlCommand } from '../../Command/LintYamlCommand.ts';
import { RegisterCommandsPass } from '../Compiler/RegisterCommandsPass.ts';
import { defineSection } from '../Section.ts';

const COMMANDS = {
  about: AboutCommand,
  assets_install: AssetsInstallCommand,
  cache_clear: CacheClearCommand,
  cache_warmup: CacheWarmupCommand,
  config_dump_reference: ConfigDumpReferenceCommand,
  debug_autowiring: DebugAutowiringCommand,
  debug_config: DebugConfigCommand,
  debug_container: DebugContainerCommand,
  debug_event_dispatcher: DebugEventDispatcherCommand,
  lint_container: LintContainerCommand,
  lint_yaml: LintYamlCommand,
};

export default defineSection({
  keys: {},
  load(_config, container) {
    container.registerForAutoconfiguration('partita/console#Command').addTag('console.command');
    for (const [name, command] of Object.entries(COMMANDS)) {
      container.register(`console.command.${name}`, command);
    }
    // Late, so that it sees the commands that other passes register.
    container.addCompilerPass(new RegisterCommandsPass(), -200);
  },
});
