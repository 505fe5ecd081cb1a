import type { ExpressionNode, TwigTag } from 'partita/twig';

/** `{% form_theme form 'a.html.twig' _self %}` or `{% form_theme form with ['a.html.twig'] only %}`. */
export const formThemeTag: TwigTag = {
  name: 'form_theme',
  parse(parser, line) {
    const { stream } = parser;
    const form = parser.parseExpression();
    const items: ExpressionNode[] = [];
    stream.accept('with');
    do {
      items.push(parser.parseExpression());
    } while (!stream.is('%}') && !stream.is('only'));
    const only: ExpressionNode = { type: 'constant', value: Boolean(stream.accept('only')), line };
    parser.closeTag();
    const values: ExpressionNode[] = [form, { type: 'list', items, line }, only];
    return {
      type: 'do',
      value: { type: 'function', name: 'form_theme', arguments: values.map((value) => ({ value })), line },
      line,
    };
  },
};
