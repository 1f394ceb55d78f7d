import { heston, hestonLaw, hestonParameters } from "./heston";
import { modelFamily } from "./model";
import { jumpParameters, withNormalJumps } from "./normal-jumps";

export const bates = modelFamily({
  name: "BATES",
  title: "Bates's stochastic volatility with jumps",
  parameters: { ...hestonParameters, ...jumpParameters },
  vega: heston.vega,
  dynamics: (values) => ({ law: (expiry) => withNormalJumps(hestonLaw(values, expiry), values, expiry) }),
});
