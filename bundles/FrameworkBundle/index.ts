export { Assets } from './Asset/Assets.ts';
export type { RescueCommandsInterface } from './Console/RescueCommandsInterface.ts';
export { runCommand } from './Console/runCommand.ts';
export { runConsole } from './Console/runConsole.ts';
export { Controller } from './Controller/Controller.ts';
export { Template } from './Controller/Template.ts';
export { FrameworkBundle } from './FrameworkBundle.ts';
export { runServer } from './Server/runServer.ts';

/** @internal */
export type { JsonEncoderInterface } from './Controller/JsonEncoder.ts';
