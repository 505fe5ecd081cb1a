import { ServiceLocator } from 'partita/dependency-injection';
import { Request } from 'partita/http-foundation';
import { ErrorRenderer } from 'partita/http-kernel';
import { expect, test } from 'vitest';

test('the lines after the first of a message keep their columns, below the headline', async () => {
  const renderer = new ErrorRenderer(true, new ServiceLocator(new Map()), console);
  const error = new Error('Expected a brace.\n\n  1 | <b>\n    : ^\n');
  const page = await (await renderer.render(error, Request.create('/'))).text();

  expect(page).toContain('<p class="message">Expected a brace.</p>');
  expect(page).toContain('<pre class="detail">  1 | &#60;b&#62;\n    : ^</pre>');
});
