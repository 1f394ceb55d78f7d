import { InputError, quote } from "../../math/errors";

const PLAIN = /^[+-]?(\d+(\.\d*)?|\.\d+)$/;
const GROUPED_BY_COMMAS = /^[+-]?[1-9]\d{0,2}(,\d{2,3})*,\d{3}(\.\d*)?$/;
const GROUPED_BY_POINTS = /^[+-]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/;
const GROUPED_BY_SPACES = /^[+-]?[1-9]\d{0,2}([ '’]\d{3})+([.,]\d*)?$/;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const LONGEST_NUMBER = 400;

/** The digits with a decimal point and no grouping. */
function plainDigits(digits: string, name: string): string | undefined {
  if (PLAIN.test(digits)) return digits;
  if (AMBIGUOUS.test(digits)) {
    const [grouped, decimal] = [digits.replace(",", ""), digits.replace(",", ".")];
    throw new InputError(`${name} is ${quote(digits)}, which is ambiguous: write ${grouped} or ${Number(decimal)}.`);
  }
  if (GROUPED_BY_COMMAS.test(digits)) return digits.replaceAll(",", "");
  const ungrouped = GROUPED_BY_POINTS.test(digits)
    ? digits.replaceAll(".", "")
    : GROUPED_BY_SPACES.test(digits)
      ? digits.replace(/[ '’]/g, "")
      : digits;
  const pointed = ungrouped.replace(",", ".");
  return PLAIN.test(pointed) ? pointed : undefined;
}

/** A number as people type it: "5%", " 100 ", "0,04", "22,100.00", a true minus sign. An ambiguous form is an error. */
export function parseNumber(text: string, name: string): number | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  const clean = text
    .normalize("NFKC")
    .replace(/[−–‒]/g, "-")
    .replace(/[\u200b\u200e\u200f]/g, "")
    .trim();
  const parts = /^([^e%]*?)(?:e([+-]?\d{1,4}))? ?(%?)$/i.exec(clean);
  const digits = parts ? plainDigits(parts[1], name) : undefined;
  if (!parts || digits === undefined) return undefined;
  // Shifting the exponent gives the double nearest to 0.07 for "7%", which dividing by 100 does not always.
  const value = Number(`${digits}e${Number(parts[2] ?? 0) - (parts[3] ? 2 : 0)}`);
  return Number.isFinite(value) ? value : undefined;
}

const TENOR = /^(.*?\d)\s?(d|days?|w|wks?|weeks?|m|mo|months?|y|yrs?|years?)$/i;

/** Years, from a number or from a tenor such as "30D", "1W", "3M" or "2Y". */
export function parseYears(text: string, name: string): number | undefined {
  const tenor = text.length <= LONGEST_NUMBER ? TENOR.exec(text.trim()) : null;
  if (!tenor) return parseNumber(text, name);
  const count = parseNumber(tenor[1], name);
  if (count === undefined) return undefined;
  const years: Record<string, number> = { d: count / 365, w: (7 * count) / 365, m: count / 12, y: count };
  return years[tenor[2][0].toLowerCase()];
}
