import { evaluateNow } from "../../src/functions/evaluate";
import { withError } from "./table";

/** The last row of a stream that spends exactly so many samples. */
export function spend(id, args, samples, options = "") {
  const [estimate, error, spent, status] = evaluateNow(id, [...args, `tol=0, samples=${samples}, ${options}`])[0];
  if (typeof estimate !== "number") throw new Error(`${id}: ${JSON.stringify(estimate)}`);
  const remark = String(status).startsWith("unreliable") ? " (unreliable)" : "";
  return { estimate, error: error as number, samples: spent, text: withError(estimate, error as number) + remark };
}

export const count = (samples: number) => samples.toLocaleString("en-US");
