import { ArrayLoader, Environment, TwigError } from 'partita/twig';

function revive(value) {
  if (typeof value !== 'object' || value === null) {
    return value;
  }
  if (Array.isArray(value)) {
    return value.map(revive);
  }
  return '$date' in value
    ? new Date(value.$date)
    : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, revive(item)]));
}

export async function run({ templates, context, options }) {
  const twig = new Environment(new ArrayLoader(templates), { strictVariables: options?.strict_variables });
  try {
    return { output: await twig.render('index.html.twig', revive(context ?? {})) };
  } catch (error) {
    if (error instanceof TwigError) {
      return { error: error.code };
    }
    throw error;
  }
}
