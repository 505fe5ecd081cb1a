/** Facts that go with a message. An `Error` under any key is written with its stack and causes. */
export type LogContext = Readonly<Record<string, unknown>>;

/** What services log through. Put variable data in the context, where it stays searchable. */
export interface LoggerInterface {
  debug(message: string, context?: LogContext): void;
  info(message: string, context?: LogContext): void;
  warn(message: string, context?: LogContext): void;
  error(message: string, context?: LogContext): void;
}
