import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { logScaledBesselK } from "../../src/math/bessel";
import { Block } from "../../src/math/block";
import { kernelKind, useKernels } from "../../src/math/kernels";
import { withScratch } from "../../src/math/scratch";
// Computed by mpmath at 40 digits.
import expected from "../fixtures/special-functions.json";

const at = (f, re, im) =>
  withScratch(() => {
    const out = f(Block.of([re], [im]));
    return [out.re(0), out.im(0)];
  });
const turn = (angle) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
const UNARY = ["sqrt", "exp", "expm1", "log", "log1p", "logGamma"];

test("this engine runs the SIMD kernels", () => expect(kernelKind()).toBe("simd"));

describe.each(["simd", "scalar"])("%s blocks", (kind) => {
  beforeAll(() => useKernels(kind));
  afterAll(() => useKernels("simd"));

  test.each(UNARY)("%s matches mpmath", (name) => {
    for (const [x, y, re, im] of expected[name]) {
      const [u, v] = at((z) => z[name](), x, y);
      const [miss, size] = name === "logGamma" ? [turn(v - im), 30 + Math.hypot(re, im)] : [v - im, Math.hypot(re, im)];
      expect(Math.hypot(u - re, miss) / size, `${x} ${y}`).toBeLessThan(1e-15);
    }
  });

  test("the Bessel function matches mpmath, up to the imaginary axis", () => {
    for (const [order, x, y, re, im] of expected.besselK) {
      const [u, v] = at((w) => logScaledBesselK(order, w), x, y);
      expect(Math.hypot(u - re, turn(v - im)) / (3 + Math.hypot(re, im)), `${order} ${x} ${y}`).toBeLessThan(2e-15);
    }
  });

  test("arithmetic is that of complex numbers", () => {
    expect(at((z) => z.times(z.complexAffine(0, 1, 1, 0)), 3, 4)).toEqual([-21, -3]);
    expect(at((z) => z.plus(1).over(z.minus(z.times(0.5))), 0, 2)).toEqual([2, -1]);
    expect(at((z) => z.reciprocal(2), 1, 1)).toEqual([1, -1]);
  });

  test.each(UNARY)("%s passes a NaN on", (name) => {
    expect(at((z) => z[name](), NaN, 1)[0]).toBeNaN();
    expect(at((z) => z[name](), 1, NaN)[0]).toBeNaN();
  });

  test("overflow and underflow do not wrap round", () => {
    expect(at((z) => z.exp(), 1e6, 0)[0]).toBe(Infinity);
    expect(at((z) => z.exp(), -1e300, 0)[0]).toBe(0);
    expect(at((z) => z.exp(), 0, Infinity)[0]).toBeNaN();
    expect(at((z) => z.log(), 0, 0)[0]).toBe(-Infinity);
    expect(at((z) => z.log(), Infinity, 0)[0]).toBe(Infinity);
  });
});

test.each(UNARY)("SIMD %s agrees with its scalar twin across a block", (name) => {
  const run = (kind) => {
    useKernels(kind);
    return withScratch(() => {
      const out = Block.line(201, -20.03, -31, 0.21, 0.3)[name]();
      return Array.from({ length: 201 }, (_, i) => [out.re(i), out.im(i)]);
    });
  };
  const [scalar, simd] = [run("scalar"), run("simd")];
  scalar.forEach(([re, im], i) =>
    expect(
      Math.hypot(simd[i][0] - re, turn(simd[i][1] - im)) / (Math.hypot(re, im) + (name === "logGamma" ? 30 : 0)),
    ).toBeLessThan(2e-15),
  );
});
