import { buildKernels } from "./kernels";

await buildKernels();
