/** The full audit of the error bars. `npm run audit:bars -- 200 Asian` takes fewer seeds and only some cases. */
import { printTable } from "../papers/table";
import { audit, auditCases } from "./coverage";

const [seeds = "1000", wanted = ""] = process.argv.slice(2);
const percent = (share) => `${(100 * share).toFixed(1)}%`;

const rows = auditCases()
  .filter(({ title }) => title.includes(wanted))
  .map((one) => {
    const { held, converged, width, samples } = audit(one, Number(seeds));
    if (held < 0.93) process.exitCode = 1;
    return [one.title, one.options, percent(held), width.toFixed(2), percent(converged), Math.round(samples)];
  });
printTable(`95% bars over ${seeds} seeds`, ["Case", "Options", "Held", "Width", "Converged", "Mean samples"], rows);
