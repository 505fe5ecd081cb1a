import { ArrayLoader, Environment } from 'partita/twig';

export function twigWith(templates = {}, options = {}) {
  return new Environment(new ArrayLoader(templates), options);
}

/** Renders code as `page.html.twig`. */
export function render(code, context = {}, { templates = {}, ...options } = {}) {
  return twigWith({ ...templates, 'page.html.twig': code }, options).render('page.html.twig', context);
}

export function later(value, milliseconds = 0) {
  return new Promise((resolve) => setTimeout(resolve, milliseconds, value));
}
