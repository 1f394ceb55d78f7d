/** A number, or text such as "5%", "3M" or a model. `null` omits the argument. */
export type Value = number | string | null;

/** An error in one cell of a table. */
export interface CellError {
  /** "#VALUE!" for bad input, "#N/A" where there is no answer. */
  readonly error: string;
  readonly message: string;
}

/** A list is a column, and a list of lists is rows. */
export type Range = Float64Array | readonly (Value | CellError | Float64Array | readonly (Value | CellError)[])[];

export type OptionValue = number | string | readonly OptionValue[];

/** Rows of cells. A blank is "". */
export type Table = (number | string | CellError)[][];

/** Await it for the final table, or loop over it with `for await` for each refinement. Leaving the loop stops the work. */
export interface Stream extends PromiseLike<Table>, AsyncIterable<Table> {}
