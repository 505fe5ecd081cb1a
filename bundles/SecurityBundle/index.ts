export { SecurityBundle } from './SecurityBundle.ts';
