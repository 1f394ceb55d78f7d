import { buildKernels } from "../../src/build/kernels";

export const setup = buildKernels;
