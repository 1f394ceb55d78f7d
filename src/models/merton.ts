import { WHOLE_LINE, brownianDynamics, normalLaw } from "./levy";
import { type Law, modelFamily } from "./model";
import { jumpDrift, jumpParameters, withNormalJumps } from "./normal-jumps";
import { VOLATILITY, number } from "./parameter";

export const merton = modelFamily({
  name: "MERTON",
  title: "Merton's jump diffusion",
  parameters: {
    sigma: number("Volatility of the diffusion", VOLATILITY, { typical: 0.15, search: [0.005, 3] }),
    ...jumpParameters,
  },
  vega: { parameters: ["sigma"], kind: "volatility" },
  dynamics(values) {
    const { sigma, lambda } = values;
    if (lambda === 0) return brownianDynamics(sigma);
    const law = (expiry: number): Law => withNormalJumps(normalLaw(sigma * sigma * expiry), values, expiry);
    return {
      law,
      levy: { exponent: law(1).cumulant, strip: WHOLE_LINE, drift: jumpDrift(values) - (sigma * sigma) / 2 },
    };
  },
});
