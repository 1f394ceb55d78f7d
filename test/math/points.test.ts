import { afterEach, expect, test } from "vitest";
import { heap, useKernels } from "../../src/math/kernels";
import { pointSet, toNormal } from "../../src/math/points";
import { allocate, place, withScratch } from "../../src/math/scratch";
import expected from "../fixtures/special-functions.json";
import { expectClose } from "../support/call";

function draw(kind, dimensions, first, count, seed = 1, stream = 0) {
  return withScratch(() => {
    const out = allocate(dimensions * count);
    pointSet(kind, dimensions, seed, stream)(out, first, count);
    return Array.from({ length: dimensions }, (_, j) => [...heap.subarray(out + j * count, out + (j + 1) * count)]);
  });
}

afterEach(() => useKernels("simd"));

test("every Sobol coordinate puts one point in each interval", () => {
  for (const coordinate of draw("sobol", 1024, 256, 256))
    expect(new Set(coordinate.map((u) => Math.floor(u * 256))).size).toBe(256);
});

test("the first two coordinates put one point in each box", () => {
  const [x, y] = draw("sobol", 2, 0, 4096);
  for (const columns of [2, 64, 512]) {
    expect(new Set(x.map((u, i) => `${Math.floor(u * columns)} ${Math.floor((y[i] * 4096) / columns)}`)).size).toBe(
      4096,
    );
  }
});

test.each(["sobol", "random"])("%s points do not depend on the batches or on the kernel", (kind) => {
  const whole = draw(kind, 1030, 0, 64);
  expect(draw(kind, 1030, 36, 28)).toEqual(whole.map((coordinate) => coordinate.slice(36)));
  useKernels("scalar");
  expect(draw(kind, 1030, 0, 64)).toEqual(whole);
});

test.each(["sobol", "random"])("a %s point is uniform and uncorrelated across seeds", (kind) => {
  const count = 20000;
  const points = Array.from({ length: count }, (_, seed) =>
    draw(kind, 2, 0, 4, seed).map((coordinate) => coordinate[1] - 0.5),
  );
  const mean = (f) => points.reduce((sum, point) => sum + f(point), 0) / count;
  expect(Math.abs(mean(([x]) => x))).toBeLessThan(4 * Math.sqrt(1 / 12 / count));
  expect(Math.abs(mean(([x]) => x * x) - 1 / 12)).toBeLessThan(4 * Math.sqrt(1 / 180 / count));
  expect(Math.abs(mean(([x, y]) => x * y))).toBeLessThan(4 / 12 / Math.sqrt(count));
});

test.each(["simd", "scalar"])("%s normal quantiles match SciPy, far into the tails", (kind) => {
  useKernels(kind);
  withScratch(() => {
    const at = place(expected.normalQuantile.map(([p]) => p));
    toNormal(at, at, expected.normalQuantile.length);
    expected.normalQuantile.forEach(([, x], i) => expectClose(heap[at + i], x, 2e-15));
  });
});
