export { Application } from './Application.ts';
export type { CommandResult } from './capture.ts';
export { Command } from './Command.ts';
export { ConsoleError } from './ConsoleError.ts';
export { ConsoleIO } from './ConsoleIO.ts';
export { ConsoleCommandEvent, ConsoleErrorEvent, ConsoleTerminateEvent } from './events.ts';
export { defineCommand, type InputOf } from './input/CommandDefinition.ts';
export { style } from './output/style.ts';

/** @internal */
export type { CaptureOptions } from './capture.ts';
/** @internal */
export { type CommandSummary, isAbbreviation, summarizeCommand } from './CommandRegistry.ts';
/** @internal */
export type { Text } from './output/style.ts';
