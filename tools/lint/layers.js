import { dirname, join, relative } from 'node:path';

/** A component may import only the components before it. */
const COMPONENTS = `
  support scope logger lexer config reflection event-dispatcher cache http-foundation console
  expression-language dependency-injection routing translation validator serializer twig
  mapping dql orm http-kernel form rate-limiter security mailer http-cache profiler testing
`
  .trim()
  .split(/\s+/);

const FEATURE_BUNDLES = ['user-bundle', 'blog-bundle', 'menu-bundle'];
const PROJECT = join(import.meta.dirname, '../..');

/** @param {string} file */
function segmentsOf(file) {
  return relative(PROJECT, file).split(/[\\/]/);
}

/**
 * @param {string} component
 * @param {string[]} target
 */
function checkComponentImport(component, [area, other = '', ...rest]) {
  if (area !== 'src') {
    return 'A component knows no bundle and no application.';
  }
  if (other === component) {
    return undefined;
  }
  if (!COMPONENTS.includes(other) || COMPONENTS.indexOf(other) > COMPONENTS.indexOf(component)) {
    return `"${component}" may import only the components listed before it in tools/lint/layers.js; "${other}" is not one.`;
  }
  return rest.join('/') === 'index.ts' ? undefined : `Import "${other}" through its index.ts.`;
}

/**
 * Says why `file` may not import `specifier`, or returns undefined when it may.
 * @param {string} file
 * @param {string} specifier
 * @returns {string | undefined}
 */
export function findLayerViolation(file, specifier) {
  const [area, unit = ''] = segmentsOf(file);
  if (/^partita(\/|$)/.test(specifier)) {
    if (area === 'src') {
      return 'A component imports another by the relative path of its index.ts.';
    }
    const isFeature = FEATURE_BUNDLES.includes(specifier.slice('partita/'.length));
    return area === 'bundles' && isFeature
      ? 'A bundle knows no feature bundle; relate through an interface.'
      : undefined;
  }
  if (!specifier.startsWith('.')) {
    return undefined;
  }
  const target = segmentsOf(join(dirname(file), specifier));
  if (area === 'src') {
    return checkComponentImport(unit, target);
  }
  if (area === 'bundles' && (target[0] !== 'bundles' || target[1] !== unit)) {
    return 'A bundle reaches outside its folder only through "partita/..." entry points.';
  }
  if ((area === 'app' || area === 'web') && target[0] !== 'app' && target[0] !== 'web') {
    return 'The application imports the framework through "partita/..." entry points.';
  }
  return undefined;
}
