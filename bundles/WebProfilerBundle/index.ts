import './Collector/collectedData.ts';

export { WebProfilerBundle } from './WebProfilerBundle.ts';
