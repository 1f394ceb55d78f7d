import FFT from "fft.js";
import QuickLRU from "quick-lru";

const plans = new QuickLRU<number, FFT>({ maxSize: 8 });

function planFor(size: number): FFT {
  let plan = plans.get(size);
  if (!plan) plans.set(size, (plan = new FFT(size)));
  return plan;
}

export function nextPowerOfTwo(count: number): number {
  return 2 ** Math.max(1, Math.ceil(Math.log2(count)));
}

/** Σⱼ xⱼ exp(−2πi jk/n) for a power of two n. Real and imaginary parts alternate, here and in the result. */
export function fft(values: Float64Array): Float64Array {
  const out = new Float64Array(values.length);
  planFor(values.length / 2).transform(out as unknown as number[], values);
  return out;
}

export function inverseFft(values: Float64Array): Float64Array {
  const out = new Float64Array(values.length);
  planFor(values.length / 2).inverseTransform(out as unknown as number[], values);
  return out;
}

/** Multiplies each complex entry of `target` by the same entry of `factors`. */
export function multiplyInPlace(target: Float64Array, factors: Float64Array): Float64Array {
  for (let i = 0; i < target.length; i += 2) {
    const re = target[i] * factors[i] - target[i + 1] * factors[i + 1];
    target[i + 1] = target[i] * factors[i + 1] + target[i + 1] * factors[i];
    target[i] = re;
  }
  return target;
}

/**
 * Σⱼ xⱼ exp(−2πi jk × fraction) for k = 0 … count − 1, as a Toeplitz product (Bailey and Swarztrauber, "The fractional
 * Fourier transform and applications"). Input and output grids may then be spaced independently.
 */
export function fractionalFft(values: Float64Array, fraction: number, count: number): Float64Array {
  const length = values.length / 2;
  const size = nextPowerOfTwo(length + count - 1);
  const chirp = new Float64Array(2 * Math.max(length, count));
  const kernel = new Float64Array(2 * size);
  // The leading part has few enough bits for its product with j² to be exact, which keeps large phases accurate.
  const unit = 2 ** (Math.floor(Math.log2(Math.abs(fraction))) - 11);
  const leading = fraction === 0 ? 0 : Math.round(fraction / unit) * unit;
  for (let j = 0; 2 * j < chirp.length; j++) {
    const phase = Math.PI * (((leading * j * j) % 2) + (fraction - leading) * j * j);
    const [cos, sin] = [Math.cos(phase), Math.sin(phase)];
    chirp[2 * j] = cos;
    chirp[2 * j + 1] = -sin;
    if (j < count) [kernel[2 * j], kernel[2 * j + 1]] = [cos, sin];
    if (j > 0 && j < length) [kernel[2 * (size - j)], kernel[2 * (size - j) + 1]] = [cos, sin];
  }
  const padded = new Float64Array(2 * size);
  padded.set(multiplyInPlace(values.slice(), chirp));
  return multiplyInPlace(inverseFft(multiplyInPlace(fft(padded), fft(kernel))).slice(0, 2 * count), chirp);
}
