export type { LogContext, LoggerInterface } from './LoggerInterface.ts';
