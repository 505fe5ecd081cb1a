import { findLayerViolation } from './layers.js';

/** @typedef {{ source?: { value?: unknown } | null }} ImportNode */
/** @typedef {{ filename: string, report(problem: { node: ImportNode, message: string }): void }} Context */

const layers = {
  /** @param {Context} context */
  create(context) {
    /** @param {ImportNode} node */
    const check = (node) => {
      const specifier = node.source?.value;
      const message = typeof specifier === 'string' ? findLayerViolation(context.filename, specifier) : undefined;
      if (message !== undefined) {
        context.report({ node, message });
      }
    };
    return { ImportDeclaration: check, ImportExpression: check, ExportNamedDeclaration: check };
  },
};

const namedExports = {
  /** @param {Context} context */
  create(context) {
    return {
      /** @param {ImportNode} node */
      ExportAllDeclaration(node) {
        if (!/[\\/]tests[\\/]/.test(context.filename)) {
          context.report({ node, message: 'List exported names one by one.' });
        }
      },
    };
  },
};

export default { meta: { name: 'partita' }, rules: { layers, 'named-exports': namedExports } };
