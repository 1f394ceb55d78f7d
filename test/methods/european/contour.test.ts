import { expect, test } from "vitest";
import { useKernels } from "../../../src/math/kernels";
import { claimValues } from "../../../src/methods/european/european";
import { normalLaw } from "../../../src/models/levy";
import { call, expectClose } from "../../support/call";

test.each([1e-8, 1e-3, 0.04, 4, 400])(
  "the contour gives Black's values at variance %d, far into the wings",
  (variance) => {
    const known = normalLaw(variance);
    const disguised = { ...known, normalVariance: undefined };
    const ks = [-30, -8, -1, 0, 0.3, 5, 25].map((score) => score * Math.sqrt(variance));
    for (const kind of ["option", "cash", "density"]) {
      for (const side of ["call", "put"]) {
        const exact = claimValues(known, { kind, side }, ks, 1e-10);
        claimValues(disguised, { kind, side }, ks, 1e-10).forEach(({ value, error }, i) => {
          expectClose(value, exact[i].value, 1e-10, 1e-300);
          expect(error).toBeLessThanOrEqual(1e-10 * value + 1e-300);
        });
      }
    }
  },
);

test("the scalar kernels give the same prices", () => {
  const prices = () => call("HESTON.PUT", 100, [50, 100, 140], [[0.02, 5]], 0.03, 0, 0.04, 1.5, 0.04, 1.2, -0.8).flat();
  const simd = prices();
  useKernels("scalar");
  try {
    prices().forEach((price, i) => expectClose(price, simd[i], 1e-12));
  } finally {
    useKernels("simd");
  }
});
