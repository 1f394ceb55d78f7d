/**
 * The sheet that each page's formulas assume: a formula for every reference in them, and for every call to a function
 * of Excel's own that the evaluator lacks. A page with a reference that is not here fails its test.
 */
export const sheets: Record<string, Record<string, string>> = {};
