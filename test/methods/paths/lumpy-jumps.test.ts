import { expect, test } from "vitest";
import { expectClose, stream, value } from "../../support/call";

test("jumps of one size do not mislead an Asian's control: with one date it is Merton's European", () => {
  const [model, market] = [
    "MERTON(sigma=0.03427, lambda=22.65, muJ=-0.09937, sigmaJ=0)",
    [100, 71.74, 1.181, 0.04468, 0.02739],
  ];
  const { estimate, error, status } = stream("ASIANPUT.RQMC", model, ...market, 1, null, null, "sampler=direct");
  expect(status).toBe("converged");
  expectClose(estimate, value("EUROPUT.PRICE", model, ...market), 0, 2 * error);
});
