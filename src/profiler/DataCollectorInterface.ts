import type { InputBag } from '../http-foundation/index.ts';
import type { MaybePromise } from '../support/index.ts';
import type { Profile } from './Profile.ts';
import type { Recording } from './recording/Recording.ts';
import type { Html } from './view/html.ts';

/** What the toolbar and the menu say of a collector's data. */
export interface PanelSummary {
  /** A number also shows in the menu. */
  readonly value: string | number;
  readonly unit?: string | undefined;
  readonly tone?: 'warning' | 'error' | undefined;
  /** Shown while the pointer is over the item. */
  readonly details?: Readonly<Record<string, string | number>> | undefined;
  /** False keeps it out of the toolbar. */
  readonly inToolbar?: boolean | undefined;
}

export interface PanelContext {
  readonly profile: Profile;
  /** The query of the panel's URL. */
  readonly query: InputBag;
  /** The path of the profiler. A profile is at `${root}/${token}`. */
  readonly root: string;
}

/** Adds data to each profile, and a panel for it. A service that implements this is found by itself. */
export interface DataCollectorInterface<Data = unknown> {
  /** The key in `profile.collectors`, and the name of the panel in URLs. */
  readonly name: string;
  readonly label?: string;
  /** The `d` of an SVG path, stroked in a square of 24. */
  readonly icon?: string;
  /** Whether to collect again after `kernel.terminate`, when more has been recorded by then. */
  readonly collectsLate?: boolean;
  /** @internal Whether the data is JSON already, with each value of the application in a snapshot. */
  readonly takesSnapshots?: boolean;
  /** Runs in the request's scope once there is a response. The result is copied as JSON, with its secrets masked. */
  collect(recording: Recording): MaybePromise<Data>;
  /** Undefined when there is nothing to see. */
  summarize?(data: Data): PanelSummary | undefined;
  /** The panel. Without it, the data is shown as a tree. */
  render?(data: Data, context: PanelContext): MaybePromise<Html>;
}
