export interface SamplePost {
  readonly title: string;
  readonly summary: string;
  readonly content: string;
  readonly category: string;
  readonly tags: readonly string[];
  readonly featured?: boolean;
}

/** The demo's posts, newest first. */
export const POSTS: readonly SamplePost[] = [
  {
    title: 'Entities that a bundle ships',
    summary: 'The blog relates each post to an author that it has never heard of.',
    content:
      'BlogBundle maps Post as a superclass and points its author at an interface. UserBundle maps User the same way.\n\n' +
      'The application extends both, adds a column to each, and names its classes under `resolve_target_entities`. From then on, every query in the bundle returns those classes.',
    category: 'Data',
    tags: ['bundles', 'doctrine'],
    featured: true,
  },
  {
    title: 'Autowiring without decorators',
    summary: 'Types are read from source, so an interface is enough.',
    content:
      'The container parses each class and follows its imports. A constructor that asks for an interface gets the one service that implements it.\n\n' +
      'When two do, the boot stops and shows the line of config that chooses between them.',
    category: 'Architecture',
    tags: ['container', 'typescript'],
    featured: true,
  },
  {
    title: 'One scope for each request',
    summary: 'Services are singletons, and still no request sees another.',
    content:
      'The request, the session and the identity map live in a scope that follows the request through every await.\n\n' +
      'A service holds the entity manager for its whole life, and always reaches the current unit of work through it.',
    category: 'Architecture',
    tags: ['container', 'http'],
    featured: true,
  },
  {
    title: 'Templates that load what they print',
    summary: 'A loop over posts and their tags costs one more query, however long it is.',
    content:
      'When a template touches a relation that is not loaded, it loads that relation for every row of the same result.\n\n' +
      'The tags under each post in this list arrive that way.',
    category: 'Data',
    tags: ['doctrine', 'twig'],
  },
  {
    title: 'Routes that the type checker knows',
    summary: 'A missing parameter is an error in the editor.',
    content:
      'Compiling the routes writes a declaration file. Asking for the URL of a post without its slug then fails the type check.',
    category: 'Web',
    tags: ['http', 'typescript'],
  },
  {
    title: 'Overriding a bundle',
    summary: 'Put a file at the same path, and yours wins.',
    content:
      'This page is drawn by BlogBundle inside a layout from `app/Resources/BlogBundle`.\n\n' +
      'Services, controllers, forms and translations can be replaced with as little.',
    category: 'Architecture',
    tags: ['bundles', 'twig'],
  },
  {
    title: 'Errors that name the fix',
    summary: 'Where it is written, why it is wrong, and what to write.',
    content:
      'Misspell a key in `config/config.yml` and start the application. The message has the file, the line and the nearest key.',
    category: 'Architecture',
    tags: ['config'],
  },
  {
    title: 'Clearing the cache under load',
    summary: 'A new build is made beside the old one.',
    content:
      'One file names the current build, and it is replaced in one step. A process sees the old build or the new, and never a part.',
    category: 'Web',
    tags: ['config', 'console'],
  },
  {
    title: 'Paging a joined query',
    summary: 'The paginator counts posts, not rows.',
    content:
      'Fetch a post with ten comments and the database returns ten rows. A page of five still holds five posts, each with all its comments.',
    category: 'Data',
    tags: ['doctrine'],
  },
  {
    title: 'Text stays text: <b>even here</b> & in café',
    summary: 'Escaping follows the name of the template.',
    content:
      'The title of this post has markup in it, and the page shows it as it was typed. No data can mark itself as safe.',
    category: 'Web',
    tags: ['twig'],
  },
  {
    title: 'Commands are services',
    summary: 'Their options are typed from one declaration.',
    content:
      'The command that filled this database is `app/Command/PrepareCommand.ts`. Run `app/console` to see the others.',
    category: 'Architecture',
    tags: ['console', 'typescript'],
  },
  {
    title: 'Inside an Express app',
    summary: 'The kernel is one middleware.',
    content:
      'Mount it under a path of an application that you already have. Routes match below that path, and generated URLs start with it.',
    category: 'Web',
    tags: ['http'],
  },
];
