import { describe, expect, it } from "vitest";
import { functionNamed } from "../../../src/functions/catalogue";
import { call, cell, expectClose, expectError, referenceCases, stream, value } from "../../support/call";

const padded = (id, args) =>
  functionNamed(id)
    .arguments.slice(0, -1)
    .map((_, i) => args[i] ?? null);
const run = (name, args, options) => stream(`${name}.IS`, ...padded(`${name}.IS`, args), options);
const firstCell = (name, args, options) => cell(`${name}.IS`, ...padded(`${name}.IS`, args), options);

/** The deterministic price shares no integration code with the sampler. Two bars are four standard errors. */
function expectAgreement(name, args, options = "", truth = value(`${name}.PRICE`, ...args)) {
  const { estimate, error, status } = run(name, args, `tol=1e-2, abstol=0, ${options}`);
  expect(status).toBe("converged");
  expectClose(estimate, truth, 1e-12, 2 * error);
}

const BS = "BS(sigma=0.2)";
const NIG = "NIG(alpha=15, beta=-5, delta=0.5)";
const PAIR = "BS(sigma=[0.2,0.3], corr=0.5)";
const market = (strike, expiry = 1) => [100, strike, expiry, 0.05, 0.02];
const METHODS = ["method=parseval", "method=gilpelaez"];

describe("one asset", () => {
  it.each([
    BS,
    "HESTON(v0=0.04, kappa=1.5, theta=0.04, xi=0.5, rho=-0.7)",
    "BATES(v0=0.04, kappa=1.5, theta=0.04, xi=0.5, rho=-0.7, lambda=0.5, muJ=-0.1, sigmaJ=0.15)",
    "KOU(sigma=0.15, lambda=3, p=0.3, eta1=25, eta2=10)",
    "VG(sigma=0.2, theta=-0.14, nu=0.2)",
    "GH(alpha=15, beta=-5, delta=0.5, lambda=1)",
    "BSHW(sigma=0.2, lambda=0.5, theta=0.04, eta=0.02, rho=-0.3)",
  ])("agrees with the deterministic price under %s", (model) => {
    for (const method of METHODS) {
      expectAgreement("EUROCALL", [model, ...market(90)], method);
      expectAgreement("DIGITALPUT", [model, ...market(105)], method);
    }
    expectAgreement("EUROPUT", [model, ...market(90)]);
    expectAgreement("DIGITALCALL", [model, ...market(105)], "points=sobol");
  });

  it.each(["pareto", "exppower", "laplace", "dual"])("is unbiased with sampler=%s", (sampler) => {
    for (const method of METHODS)
      expectAgreement("EUROPUT", ["NIG(alpha=15, beta=0, delta=0.5)", ...market(100)], `sampler=${sampler}, ${method}`);
  });

  it("prices a rare payoff to relative accuracy from the first samples", () => {
    const args = [BS, ...market(500)];
    expect(run("EUROCALL", args, "tol=1e-2, abstol=0").samples).toBe(1024);
    expectAgreement("EUROCALL", args);
  });

  it("reaches the revivals of a transform with nearly constant jumps", () => {
    expectAgreement("EUROCALL", ["MERTON(sigma=0.01, lambda=20, muJ=0.1, sigmaJ=0.001)", ...market(100)]);
  });

  it("uses random points unless told otherwise, and the seed decides them", () => {
    const estimate = (options) => run("EUROCALL", [BS, ...market(100)], `tol=1e-2, ${options}`).estimate;
    expect(estimate("")).toBe(estimate("points=random, seed=1"));
    expect(new Set(["", "seed=2", "points=sobol"].map(estimate)).size).toBe(3);
  });

  it("streams a row for each strike, and keeps a bad one to itself", () => {
    const rows = call("EUROCALL.IS", BS, 100, [90, -1, 110], 1, 0.05, 0.02, "tol=1e-2");
    expect(rows.map((row) => row[3])).toEqual(["converged", "", "converged"]);
    expect(rows[2][0]).toBe(run("EUROCALL", [BS, ...market(110)], "tol=1e-2").estimate);
  });
});

describe("several assets", () => {
  const distributions = referenceCases("multi-asset").filter(
    ({ call: [id, , spots] }) => /^(JOINT|CONDITIONAL)/.test(id) && spots.length <= 3,
  );

  it.each(distributions)("gives $id within its bar by both methods", ({ call: [id, ...args], value: truth }) => {
    for (const method of METHODS) expectAgreement(id.split(".")[0], args, method, truth);
  });

  it.each([
    ["BASKETCALL", 95],
    ["BASKETPUT", 95],
    ["SPREADCALL", 5],
    ["SPREADCALL", 0],
    ["SPREADCALL", -10],
    ["SPREADPUT", 5],
    ["CALLONMIN", 95],
    ["PUTONMAX", 95],
    ["CONPUT", 95],
  ])("agrees with %s.PRICE at strike %i", (name, strike) => {
    expectAgreement(name, ["VG(sigma=[0.2,0.3], theta=-0.1, nu=0.2, corr=0.5)", [100, 90], strike, 1, 0.05, 0.02]);
  });

  it.each([
    ["a zero weight", "BASKETPUT", [BS, [100, 90, 80], 95, 1, 0.05, 0, [0.5, 0, 0.5]]],
    ["a negative weight", "BASKETCALL", [BS, [100, 90, 80], 20, 1, 0.05, 0, [-0.5, 2, -1]]],
    ["correlation 1", "BASKETPUT", ["BS(sigma=[0.2,0.3], corr=1)", [100, 90], 95, 1, 0.05, 0]],
    ["an asset with no volatility", "CONPUT", ["BS(sigma=[0.2,0])", [100, 90], 100, 1, 0.05, 0]],
  ])("prices %s", (_, name, args) => expectAgreement(name, args));

  it.each(METHODS)("prices conditional calls with two bounds, or strike 0, by %s", (method) => {
    expectAgreement("CONDITIONALCALL", [PAIR, [100, 90], 95, 1, 0.05, 0, [0, 80], [140, 110]], method);
    expectAgreement("CONDITIONALCALL", [PAIR, [100, 90], 0, 1, 0.05, 0, [0, 80]], method);
  });

  it("keeps Gil-Pelaez's marginals when a very heavy tail throws one frequency far out", () => {
    const independent = value("MODEL.CDF", BS, 100, 80, 1, 0, 0) ** 2;
    const { estimate, error } = run(
      "JOINTCDF",
      [BS, [100, 100], 80, 1, 0, 0],
      "method=gilpelaez, epsilon=0.05, points=sobol, samples=65536",
    );
    expectClose(estimate, independent, 0, 2 * error);
    expect(error).toBeLessThan(0.005);
  });

  const lognormalDensity = (levels) => {
    const [x, y] = [0.2, 0.3].map((sigma, j) => (Math.log(levels[j] / 100) - 0.05 + sigma ** 2 / 2) / sigma);
    return Math.exp(-(x * x - x * y + y * y) / 1.5) / (2 * Math.PI * Math.sqrt(0.75) * 0.06 * levels[0] * levels[1]);
  };
  const at = (model, levels) => [model, [100, 100], levels, 1, 0.05, 0];

  it.each([...METHODS, "sampler=dual"])("gives the joint density of the prices with %s", (options) => {
    expectAgreement("JOINTPDF", at(PAIR, [95, 110]), options, lognormalDensity([95, 110]));
  });

  it("gives a joint density far in its tail", () => {
    expectAgreement("JOINTPDF", at(PAIR, [40, 300]), "", lognormalDensity([40, 300]));
  });

  describe("under AFFINE", () => {
    const zeros = (rows, columns) => JSON.stringify(Array(rows).fill(Array(columns).fill(0)));
    const gaussian = `AFFINE(x0=[0,0], a0=[-0.02,-0.045], a1=${zeros(2, 2)}, c0=[[0.04,0.03],[0.03,0.09]], c1=${zeros(4, 2)}, assets=2)`;

    it.each(METHODS)("matches the Black-Scholes pair that it spells out, by %s", (method) => {
      const terms = [[100, 100], 95, 1, 0.05, 0, [0, 90]];
      expectAgreement("CONDITIONALCALL", [gaussian, ...terms], method, value("CONDITIONALCALL.PRICE", PAIR, ...terms));
      expectAgreement("JOINTPDF", at(gaussian, [95, 110]), method, lognormalDensity([95, 110]));
      const probability = Math.exp(0.05) * value("CONPUT.PRICE", PAIR, [100, 100], 95, 1, 0.05, 0);
      expectAgreement("JOINTCDF", at(gaussian, 95), method, probability);
    });

    it("factorises for a Heston asset beside an independent lognormal one", () => {
      const c1 = `${zeros(6, 3).slice(0, -1)},[1,0,-0.35],[0,0,0],[-0.35,0,0.25]]`;
      const model = `AFFINE(x0=[0,0,0.04], a0=[0,-0.02,0.06], a1=[[0,0,-0.5],[0,0,0],[0,0,-1.5]], c0=[[0,0,0],[0,0.04,0],[0,0,0]], c1=${c1}, assets=2)`;
      const truth =
        value("HESTON.CALL", 100, 100, 1, 0.05, 0, 0.04, 1.5, 0.04, 0.5, -0.7) *
        value("MODEL.CDF", BS, 100, 110, 1, 0.05, 0);
      const { estimate, error } = run(
        "CONDITIONALCALL",
        [model, [100, 100], 100, 1, 0.05, 0, null, [0, 110]],
        "tol=3e-2",
      );
      expectClose(estimate, truth, 0, 2 * error);
    }, 30_000);
  });
});

describe("a barrier", () => {
  it.each([
    ["BARRIERCALL", 100, 80, 130, 3],
    ["BARRIERCALL", 100, 90, null, [0.2, 0.7]],
    ["BARRIERCALL", 90, null, 125, 2, "in"],
    ["BARRIERCALL", 0, 90, null, [0.5], "out", 2],
    ["BARRIERPUT", 100, null, 110, [0.1, 0.5, 1], "out", 3],
    ["BARRIERPUT", 100, 85, 120, [0.5], "in", 3],
  ])("agrees with %s.PRICE at strike %i between %s and %s on %j", (name, strike, ...terms) => {
    expectAgreement(name, [NIG, ...market(strike), ...terms]);
  });

  it("takes one damping for the last step and optimises the others under one barrier", () => {
    expectAgreement("BARRIERCALL", [NIG, ...market(100), 90, null, [0.3, 0.6]], "damping=6");
  });

  it("says so where many dates make the variance useless", () => {
    expect(run("BARRIERCALL", [NIG, ...market(100), 90, null, 16], "samples=8192").status).toMatch(/^unreliable/);
    expectError(firstCell("BARRIERCALL", [NIG, ...market(100), 90, null, 252]), "#N/A", /variance.*BARRIERCALL\.PRICE/);
  }, 30_000);
});

describe("a limit is priced without sampling", () => {
  it.each([
    ["EUROCALL", [BS, ...market(90, 0)], 10],
    ["EUROCALL", [BS, ...market(0)], 100 * Math.exp(-0.02)],
    ["EUROPUT", ["BS(sigma=0)", 100, 110, 1, 0, 0], 10],
    ["DIGITALCALL", [BS, ...market(100, 0)], 0.5],
    ["BASKETCALL", [BS, [100, 90], -5, 1, 0, 0], 100],
    ["PUTONMAX", [BS, [100, 90], 105, 0, 0, 0], 5],
    ["JOINTCDF", [BS, [100, 90], 100, 0, 0, 0], 1],
    ["BARRIERPUT", ["BS(sigma=0)", 100, 120, 1, 0.1, 0, null, 105, 4, "out", 2], 2 * Math.exp(-0.1)],
  ])("%s of %j", (name, args, truth) => {
    for (const method of METHODS) {
      const { estimate, samples } = run(name, args, method);
      expectClose(estimate, truth, 1e-14);
      expect(samples).toBe(0);
    }
  });
});

describe("what cannot be trusted", () => {
  const put = [NIG, ...market(100, 0.5)];

  it.each([
    ["damping=-9.3, sampler=laplace, scale=1.9", /variance is infinite/],
    ["sampler=exppower, power=2", /variance is infinite/],
    ["sampler=pareto, epsilon=1000", /few samples/],
    ["sampler=laplace, scale=1e9", /cancels/],
  ])("is unreliable with %s", (options, why) => {
    expect(run("EUROPUT", put, `samples=4096, ${options}`).status).toMatch(why);
    expectError(firstCell("EUROPUT", put, `samples=4096, output=estimate, ${options}`), "#N/A", /unreliable/);
  });

  it("includes any exponential sampler under variance gamma", () => {
    expect(run("EUROPUT", ["VG(sigma=0.2, theta=-0.1, nu=0.2)", ...market(100)], "sampler=laplace").status).toMatch(
      /infinite/,
    );
  });

  it.each([
    ["EUROPUT", put, "sampler=dual", "#N/A", /positive definite/],
    ["EUROPUT", ["VG(sigma=0.2, theta=0, nu=3)", ...market(100)], "sampler=dual", "#N/A", /bounded density/],
    ["EUROPUT", put, "damping=9.3", "#VALUE!", /damping is 9.3, but must be below 0/],
    ["EUROPUT", put, "damping=-11", "#VALUE!", /damping is -11.*finite moment/],
    ["EUROPUT", put, "damping=-2, method=gilpelaez", "#VALUE!", /damping/],
    ["EUROPUT", put, "sampler=laplace, epsilon=2", "#VALUE!", /epsilon.*sampler=pareto/],
    ["EUROPUT", put, "epsilon=[1,2]", "#VALUE!", /epsilon has 2 entries/],
    ["DIGITALPUT", ["MERTON(sigma=0, lambda=1, muJ=0, sigmaJ=0.1)", ...market(100)], "", "#N/A", /converge absolutely/],
    ["BASKETPUT", [PAIR, [100, 90], 95, 1, 0, 0], "method=gilpelaez", "#N/A", /method=parseval/],
    ["BASKETPUT", [BS, [100, 90, 80], 95, 1, 0, 0, [1, 1, -1]], "", "#N/A", /no Fourier transform/],
    ["JOINTPDF", ["BS(sigma=0.2, corr=1)", [100, 90], 95, 1, 0, 0], "", "#N/A", /no joint density/],
    [
      "BARRIERCALL",
      ["HESTON(v0=0.04, kappa=1, theta=0.04, xi=0.5, rho=0)", ...market(100), 90, null, 2],
      "",
      "#N/A",
      /RQMC/,
    ],
  ])("%s of %j with %j is an error that says why", (name, args, options, code, message) => {
    expectError(firstCell(name, args, options), code, message);
  });
});
