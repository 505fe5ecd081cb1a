export { MakerBundle } from './MakerBundle.ts';
