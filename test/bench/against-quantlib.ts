import { printNote, printTable } from "../papers/table";
import { openExcel } from "../support/browser/excel";
import { sharedJobs } from "./jobs";
import { compileQuantLib } from "./quantlib";
import { bestTime, showRatio, showTime } from "./timing";

const showError = (error) => (error > 1 ? `${error.toFixed(2)} squared points` : error.toExponential(0));

/** QuantLib's fastest engine among those that are accurate enough, and the values to judge both sides by. */
function peerOf(job, runPeer) {
  const runs = runPeer?.(job.peer, job.rows) ?? [];
  const truths = job.truths ?? runs.find(({ engine }) => engine === "reference")?.values;
  const engines = runs.filter(({ engine }) => engine !== "reference").sort((a, b) => a.seconds - b.seconds);
  const accurate = engines.find(({ values }) => job.error(values, truths) <= (job.peerLimit ?? job.limit));
  return { truths, peer: accurate ?? engines[0] };
}

export default async function againstQuantLib() {
  const runPeer = compileQuantLib();
  const excel = await openExcel({ workers: 1, cache: false });
  const scalar = await openExcel({ workers: 1, cache: false, kernel: "scalar" });
  const [rows, engines] = [[], []];
  try {
    for (const job of sharedJobs()) {
      const { truths, peer } = peerOf(job, runPeer);
      const { milliseconds, tables } = await bestTime(excel, job.calls);
      const withoutSimd = await bestTime(scalar, job.calls);
      const error = truths && job.error(job.read?.(tables) ?? tables.flat(2), truths);
      const ratio = peer && (1000 * peer.seconds) / milliseconds;
      const misses = [error > job.limit && "INACCURATE", ratio < job.least && `BELOW ${job.least}×`].filter(Boolean);
      if (error > job.limit) process.exitCode = 1;
      rows.push([
        job.title,
        showTime(milliseconds),
        peer ? showTime(1000 * peer.seconds) : "",
        peer ? showRatio(ratio) : "",
        showRatio(withoutSimd.milliseconds / milliseconds),
        truths ? showError(error) : "",
        misses.join(", "),
      ]);
      if (peer) engines.push([job.title, peer.engine, showError(job.error(peer.values, truths))]);
    }
  } finally {
    await Promise.all([excel.close(), scalar.close()]);
  }
  printTable(
    "Worksheet functions in Chromium, one worker, uncached",
    ["Job", "Parseval", "QuantLib", "Faster by", "Gain from SIMD", "Error", ""],
    rows,
  );
  if (runPeer) printTable("QuantLib's fastest engine that is accurate enough", ["Job", "Engine", "Error"], engines);
  else printNote("The errors of the Heston prices need QuantLib's reference engine.");
}
