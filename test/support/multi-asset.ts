/** A reference call by another method, with options after the payoff's terms. */
export function withOptions([id, ...args]: unknown[], method, options): [string, ...unknown[]] {
  const name = String(id);
  const before = name.startsWith("BASKET") ? 7 : name.startsWith("CONDITIONAL") ? 8 : 6;
  return [name.replace("RQMC", method), ...args, ...Array(before - args.length).fill(null), options];
}
