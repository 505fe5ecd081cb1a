export { AsTwigFilter, AsTwigFunction, AsTwigTest } from './attributes.ts';
export { TwigBundle } from './TwigBundle.ts';
