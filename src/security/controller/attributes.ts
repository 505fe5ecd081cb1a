import { defineAttribute } from '../../reflection/index.ts';
import type { AccessAttribute } from '../authorization/VoterInterface.ts';

export interface IsGrantedOptions {
  /** The name of the action's parameter to vote on. A list of names gives the voter an object with those keys. */
  subject?: string | readonly string[] | undefined;
  /** What the client is told. */
  message?: string | undefined;
  /** Answers with this status, such as 404, and never with the login. */
  statusCode?: number | undefined;
  /** Checks only these methods. GET includes HEAD. */
  methods?: readonly string[] | undefined;
}

/** Guards an action, or every action of a class. Of several, all must pass. */
export const IsGranted = defineAttribute(
  (
    attribute: AccessAttribute,
    subject?: string | IsGrantedOptions,
  ): IsGrantedOptions & { attribute: AccessAttribute } => ({
    ...(typeof subject === 'string' ? { subject } : subject),
    attribute,
  }),
);

/** Fills an argument with the logged-in user. Unless it is optional or nullable, a visitor is sent to the login. */
export const CurrentUser = defineAttribute(() => true);
