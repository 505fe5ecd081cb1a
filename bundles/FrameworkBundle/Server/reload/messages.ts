import type { ResourceStamps } from 'partita/config';
import type { ConsoleScript } from '../consoleScript.ts';

/** A module that the framework has loaded for itself, and a spare can therefore load ahead of time. */
export interface Preload {
  readonly url: string;
  readonly isRequired: boolean;
}

export interface Rehearsal {
  readonly projectDir: string;
  /** Class names. */
  readonly bundles: readonly string[];
}

/** What a socket tells of the two ends of its connection. */
export type Addresses = Readonly<
  Record<'remoteAddress' | 'remotePort' | 'remoteFamily' | 'localAddress' | 'localPort', string | number | undefined>
>;

/** From the reloading server to an application process. */
export type Order =
  | { readonly type: 'preload'; readonly modules: readonly Preload[] }
  | { readonly type: 'rehearse'; readonly rehearsal: Rehearsal }
  | { readonly type: 'boot'; readonly script: ConsoleScript }
  /** The connection from that port carries a client with these addresses. */
  | { readonly type: 'admit'; readonly port: number; readonly addresses: Addresses };

export interface Started {
  readonly type: 'started';
  readonly port: number;
  /** Whether it serves only the page of an error. */
  readonly hasFailed: boolean;
  /** The most seconds that it takes to stop. */
  readonly deadline: number;
  readonly folders: readonly string[];
  readonly resources?: ResourceStamps | undefined;
  readonly rehearsal?: Rehearsal | undefined;
}

/** From an application process to the reloading server. */
export type Report =
  | Started
  | { readonly type: 'loaded'; readonly files: ResourceStamps['files']; readonly preloads: readonly Preload[] }
  | { readonly type: 'admitted'; readonly port: number }
  | { readonly type: 'stopping' };
