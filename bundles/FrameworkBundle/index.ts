export { FrameworkBundle } from './FrameworkBundle.ts';
