export type { DataCollectorInterface, PanelContext, PanelSummary } from './DataCollectorInterface.ts';
export { dump } from './dump.ts';
export type { CollectedData, Profile } from './Profile.ts';
export { Profiler } from './Profiler.ts';
export { ProfilerError } from './ProfilerError.ts';
export { Recorder } from './recording/Recorder.ts';
export type { Recording } from './recording/Recording.ts';
export { html, type Html } from './view/html.ts';
export { showValue } from './view/showValue.ts';

/** @internal */
export { ProfileStorage } from './ProfileStorage.ts';
/** @internal */
export { HIDDEN } from './recording/Secrets.ts';
/** @internal */
export type { Snapshot } from './recording/takeSnapshot.ts';
/** @internal */
export { TraceableEventDispatcher } from './recording/TraceableEventDispatcher.ts';
