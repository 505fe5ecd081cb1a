import { ResourceSet } from 'partita/config';
import { expect, test } from 'vitest';
import { createProject } from '../support/project.ts';

const files = {
  'Bundle.ts': `import { Pass } from './Compiler/Pass.js'; const later = () => import('./later');`,
  'Compiler/Pass.ts': `import '../Bundle.ts'; export * from '../limits';`,
  'limits/index.ts': '',
  'later.ts': '',
  'unrelated.ts': '',
};

test.each([
  ['Compiler/Pass.ts', false],
  ['limits/index.ts', false],
  ['later.ts', false],
  ['local.yaml', false],
  ['unrelated.ts', true],
])(
  'what a module imports and the twin of a missing file are tracked: after writing %s, fresh is %s',
  (file, isFresh) => {
    const project = createProject(files);
    const resources = new ResourceSet();
    ['Bundle.ts', 'local.yml'].forEach((path) => resources.addFile(project.path(path)));
    expect(ResourceSet.isFresh(resources.toJSON())).toBe(true);
    project.write({ [file]: '// changed' });
    expect(ResourceSet.isFresh(resources.toJSON())).toBe(isFresh);
  },
);
