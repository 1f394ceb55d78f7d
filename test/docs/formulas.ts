/** A formula in a page, and the text from the start of its line to the end of the next. */
export interface Mention {
  formula: string;
  line: number;
  context: string;
}

const START = /(?<=^|[\s`'|(])=(?=[-+(]*[A-Za-z\d$])/gm;
const ADD_IN_CALL = /[A-Z]+\.[A-Z]+\(/i;

/** Where the formula ends: at a closing quote or backtick, or outside brackets at a new line, a gap or prose. */
function endOf(page, start) {
  let [depth, inText] = [0, false];
  for (let at = start; at < page.length; at++) {
    const character = page[at];
    if (character === "`") return at;
    if (character === '"') inText = !inText;
    else if (inText) continue;
    else if ("({".includes(character)) depth++;
    else if (")}".includes(character) && depth > 0) depth--;
    else if (
      depth === 0 &&
      /^(['|\n),]|\.(\s|$)| [^-+*/^&])/.test(page.slice(at, at + 2)) &&
      !/[-+*/^&]/.test(page[at - 1])
    )
      return at;
  }
  return page.length;
}

/** Every formula in a Markdown page that calls the add-in, whether in a block, in a command or in a sentence. */
export function formulasIn(page): Mention[] {
  const mentions = [];
  let done = 0;
  for (const { index } of page.matchAll(START)) {
    if (index < done) continue;
    done = endOf(page, index);
    const formula = page.slice(index, done);
    if (!ADD_IN_CALL.test(formula)) continue;
    const before = page.slice(0, index).split("\n");
    const [rest, next = ""] = page.slice(done).split("\n", 2);
    // The next row of a table is about another formula.
    const context = `${before.at(-1)}${rest}\n${/^\||^=/.test(next) ? "" : next}`;
    mentions.push({ formula, line: before.length, context });
  }
  return mentions;
}

/** Each `$ npx parseval` command in a page that is followed by its output. */
export function transcriptsIn(page) {
  const commands = page.matchAll(/^\$ npx parseval (.*)\n((?:(?!\$ |```).*\n)+)/gm);
  return [...commands].map(([, line, output]) => ({
    args: [...line.matchAll(/'([^']*)'|(\S+)/g)].map(([, quoted, word]) => quoted ?? word),
    output: output.trimEnd(),
  }));
}
