import type { ErrorPageRendererInterface, Problem } from 'partita/http-kernel';
import { andThen, type MaybePromise } from 'partita/support';
import type { Environment, LoaderInterface } from 'partita/twig';

/** Renders `@Twig/Exception/error404.html.twig`, or else `error.html.twig`, where the application has one. */
export class ErrorPageRenderer implements ErrorPageRendererInterface {
  constructor(
    private readonly loader: LoaderInterface,
    private readonly twig: () => MaybePromise<Environment>,
  ) {}

  render(problem: Problem, format: string): MaybePromise<string | undefined> {
    const names = [problem.status, ''].map((status) => `@Twig/Exception/error${status}.${format}.twig`);
    const name = /^\w+$/.test(format) ? names.find((candidate) => this.loader.find(candidate)) : undefined;
    const context = { status_code: problem.status, status_text: problem.title, detail: problem.detail, problem };
    return name === undefined ? undefined : andThen(this.twig(), (twig) => twig.render(name, context));
  }
}
