import { Eta } from 'eta';
import { ArrayLoader, Environment } from 'partita/twig';
import Twig from 'twig';
import type { Benchmark } from '../../harness/Benchmark.ts';
import { capitalize, ETA, money, renderByHand, TWIG } from './templates.ts';

const context = {
  site: 'Notes & Queries',
  heading: 'Latest posts',
  user: { name: 'ann' },
  posts: Array.from({ length: 20 }, (_, index) => ({
    slug: `post-${index}`,
    title: index % 4 === 0 ? `Why <table> & "grid" differ, part ${index}` : `A plain title, part ${index}`,
    author: { name: `Author ${index % 5}` },
    tags: ['node', 'twig', `tag${index}`],
    price: 990.25 + index * 3,
    summary: index % 3 === 0 ? null : 'A sentence or two about what the post says, as a list page shows it.',
    views: index * 17,
  })),
};

function twigJs() {
  const instance = Twig.factory();
  const [, list] = Object.entries(TWIG).map(([id, data]) =>
    instance.twig({ id, data, autoescape: true, allowInlineIncludes: true, rethrow: true }),
  );
  return () => String(list.render(context));
}

function eta() {
  const instance = new Eta({ cache: true });
  Object.entries(ETA).forEach(([name, code]) => instance.loadTemplate(name, code));
  const data = { ...context, capitalize, money };
  return () => instance.render('@list', data);
}

/** An engine joins strings lazily. Measuring the bytes, as a response must, makes each contender pay for that. */
function flattened(render: () => string) {
  return () => {
    const page = render();
    return Buffer.byteLength(page) > 0 && page;
  };
}

export default {
  description: 'a layout, a loop of 20 rows with filters, and an include for each row',
  setUp() {
    const twig = new Environment(new ArrayLoader(TWIG));
    return {
      page: {
        partita: flattened(() => twig.render('list.html.twig', context) as string),
        twigjs: flattened(twigJs()),
        eta: flattened(eta()),
        handWritten: flattened(() => renderByHand(context)),
      },
    };
  },
} satisfies Benchmark;
