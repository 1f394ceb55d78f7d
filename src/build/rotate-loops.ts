import ts from "typescript";

function continues(node: ts.Node): boolean {
  return ts.isContinueStatement(node) || (ts.forEachChild(node, continues) ?? false);
}

/**
 * Rewrites each `for` loop as a guarded `do … while`. V8 lifts constants out of a WebAssembly loop only if the body is
 * sure to run, and otherwise builds them afresh in every iteration.
 */
export function rotateLoops(source: string): string {
  const file = ts.createSourceFile("kernel.ts", source, ts.ScriptTarget.Latest, true);
  const rewrite = (node: ts.Node): string => {
    if (ts.isForStatement(node) && node.initializer && node.condition && node.incrementor && !continues(node)) {
      const [start, test, step] = [node.initializer, node.condition, node.incrementor].map((part) => part.getText());
      return ` { ${start}; if (${test}) do { ${rewrite(node.statement)}; ${step}; } while (${test}); }`;
    }
    let [text, copied] = ["", node.pos];
    ts.forEachChild(node, (child) => {
      text += source.slice(copied, child.pos) + rewrite(child);
      copied = child.end;
    });
    return text + source.slice(copied, node.end);
  };
  return rewrite(file);
}
