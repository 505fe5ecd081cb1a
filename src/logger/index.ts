export { Logger, type LogLevel, type LogProcessorInterface, type LogRecord } from './Logger.ts';
export type { LogContext, LoggerInterface } from './LoggerInterface.ts';

/** @internal */
export { redactText, sanitize } from './sanitize.ts';
