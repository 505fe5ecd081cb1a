import type { Router } from 'partita/routing';
import { didYouMean, type SourceLocation } from 'partita/support';
import { type ExpressionNode, type TemplateNode, TwigError, walk } from 'partita/twig';

function textsOf(node: ExpressionNode | null | undefined): string[] {
  if (node?.type === 'conditional') {
    return [node.whenTrue, node.whenFalse].flatMap(textsOf);
  }
  return node?.type === 'constant' && typeof node.value === 'string' ? [node.value] : [];
}

/** The keys of the parameters, or undefined when they are computed. */
function keysOf(node: ExpressionNode | undefined): string[] | undefined {
  if (node?.type !== 'hash') {
    return node === undefined ? [] : undefined;
  }
  return node.entries.every(({ key }) => key?.type === 'constant')
    ? node.entries.flatMap(({ key }) => textsOf(key))
    : undefined;
}

function problemWith(router: Router, name: string, keys: readonly string[] | undefined): string | undefined {
  if (!router.has(name)) {
    return `There is no route "${name}".${didYouMean(
      name,
      router.routes.map((route) => route.name),
    )}`;
  }
  const route = router.routes.find((candidate) => candidate.name === name);
  const missing = route?.variables.find(
    (variable) =>
      variable !== '_locale' && !Object.hasOwn(route.defaults, variable) && keys?.includes(variable) === false,
  );
  return missing === undefined ? undefined : `The route "${name}" needs the parameter "${missing}".`;
}

/** The calls of `path()` and `url()` that name no route, or leave out a parameter that it needs. */
export function findRouteProblems(template: TemplateNode, file: SourceLocation['file'], router: Router): TwigError[] {
  const problems: TwigError[] = [];
  walk(template, (node) => {
    if (node.type !== 'function' || (node.name !== 'path' && node.name !== 'url')) {
      return;
    }
    const [name, parameters] = ['name', 'parameters'].map(
      (wanted, position) =>
        node.arguments.find((argument, index) => argument.name === wanted || (!argument.name && index === position))
          ?.value,
    );
    for (const message of textsOf(name).flatMap((route) => problemWith(router, route, keysOf(parameters)) ?? [])) {
      problems.push(new TwigError('runtime', message, { location: { file, line: node.line } }));
    }
  });
  return problems;
}
