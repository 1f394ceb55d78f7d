import { WIDTH, abs, add, all, counting, get, keep, less, mul, mulAdd, sub, total, write } from "./lanes/scalar";

/** Writes the sums of (value − centre) to the powers 1 to 4, then the sum of |value|. */
export function powerSums(out: i32, values: i32, count: i32, centre: f64): void {
  let first = all(0);
  let second = all(0);
  let third = all(0);
  let fourth = all(0);
  let absolute = all(0);
  const end = all(count);
  const middle = all(centre);
  const stride = all(WIDTH);
  let position = counting(0);
  for (let i = 0; i < count; i += WIDTH) {
    const counted = less(position, end);
    const value = get(values + i);
    const x = keep(counted, sub(value, middle));
    const x2 = mul(x, x);
    first = add(first, x);
    second = add(second, x2);
    third = mulAdd(x2, x, third);
    fourth = mulAdd(x2, x2, fourth);
    absolute = add(absolute, keep(counted, abs(value)));
    position = add(position, stride);
  }
  write(out, total(first));
  write(out + 1, total(second));
  write(out + 2, total(third));
  write(out + 3, total(fourth));
  write(out + 4, total(absolute));
}
