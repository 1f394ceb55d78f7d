// The AssemblyScript built-ins that the kernels use, so that one tsconfig checks the whole source.
type i32 = number;
type i64 = number;
type f64 = number;
type usize = number;

interface v128 {
  readonly bits: 128;
}

type VectorOperations<Unary extends string, Binary extends string> = Record<Unary, (a: v128) => v128> &
  Record<Binary, (a: v128, b: v128) => v128>;

interface IntegerLanes extends VectorOperations<never, "add" | "sub" | "mul"> {
  splat(value: number): v128;
  shl(a: v128, bits: i32): v128;
  shr_s(a: v128, bits: i32): v128;
  shr_u(a: v128, bits: i32): v128;
  all_true(a: v128): boolean;
  extract_lane(a: v128, lane: i32): number;
  trunc_sat_f64x2_s_zero(a: v128): v128;
  swizzle(table: v128, indices: v128): v128;
  shuffle(a: v128, b: v128, ...lanes: i32[]): v128;
  (...lanes: number[]): v128;
}

declare const v128: VectorOperations<"not", "and" | "or" | "xor" | "andnot"> & {
  load(address: usize, offset?: usize): v128;
  load64_splat(address: usize, offset?: usize): v128;
  load64_zero(address: usize): v128;
  load64_lane(address: usize, into: v128, lane: i32): v128;
  store(address: usize, value: v128, offset?: usize): void;
  bitselect(a: v128, b: v128, mask: v128): v128;
  any_true(a: v128): boolean;
};
declare const f64x2: VectorOperations<
  "sqrt" | "abs" | "neg" | "floor" | "nearest" | "convert_low_i32x4_s",
  "add" | "sub" | "mul" | "div" | "pmin" | "pmax" | "lt" | "le" | "eq"
> & {
  shuffle(a: v128, b: v128, first: i32, second: i32): v128;
  splat(value: f64): v128;
  extract_lane(a: v128, lane: i32): f64;
  (first: f64, second: f64): v128;
};
declare const i8x16: IntegerLanes;
declare const i16x8: IntegerLanes;
declare const i32x4: IntegerLanes;
declare const i64x2: IntegerLanes;
declare const memory: { data<T>(values: T[]): usize };
declare function load<T>(address: usize): T;
declare function store<T>(address: usize, value: T): void;
declare function ctz<T>(value: T): T;
