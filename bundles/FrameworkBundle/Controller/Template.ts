import { defineAttribute } from 'partita/reflection';

/**
 * Renders a template with what the action returns, or with its arguments when it returns nothing. Without a name,
 * `BlogBundle\Controller\PostController::showAll` renders `@Blog/post/show_all.html.twig`.
 */
export const Template = defineAttribute((name?: string, options: { status?: number } = {}) => ({ name, ...options }));
