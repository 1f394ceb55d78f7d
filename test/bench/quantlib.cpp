// QuantLib's side of the benchmark. `quantlib JOB` reads the job's cases from standard input, and prints a line of JSON
// for each engine: its name, the best CPU time of the whole job in seconds, and its results. Building the instruments
// and engines is not timed.
#include <ql/exercise.hpp>
#include <ql/instruments/asianoption.hpp>
#include <ql/instruments/basketoption.hpp>
#include <ql/instruments/vanillaoption.hpp>
#include <ql/math/optimization/levenbergmarquardt.hpp>
#include <ql/models/equity/hestonmodelhelper.hpp>
#include <ql/pricingengines/asian/mc_discr_arith_av_price.hpp>
#include <ql/pricingengines/basket/mceuropeanbasketengine.hpp>
#include <ql/pricingengines/blackformula.hpp>
#include <ql/pricingengines/vanilla/analytichestonengine.hpp>
#include <ql/pricingengines/vanilla/coshestonengine.hpp>
#include <ql/pricingengines/vanilla/exponentialfittinghestonengine.hpp>
#include <ql/quotes/simplequote.hpp>
#include <ql/termstructures/volatility/equityfx/blackconstantvol.hpp>
#include <ql/termstructures/yield/flatforward.hpp>
#include <ql/termstructures/yield/zerocurve.hpp>
#include <ql/time/calendars/nullcalendar.hpp>
#include <ql/time/daycounters/actual364.hpp>
#include <ql/time/daycounters/actual365fixed.hpp>

#include <ctime>
#include <functional>
#include <iostream>
#include <map>

using namespace QuantLib;
using Analytic = AnalyticHestonEngine;
using Engine = ext::shared_ptr<PricingEngine>;
using Heston = ext::shared_ptr<HestonModel>;
using Row = std::vector<double>;

const Date today(5, July, 2002);

std::vector<Row> readRows(size_t width) {
  std::vector<Row> rows;
  for (Row row(width); std::cin >> row[0]; rows.push_back(row))
    for (size_t i = 1; i < width; ++i) std::cin >> row[i];
  return rows;
}

void report(const std::string& engine, const std::function<Row()>& work) {
  const auto now = [] { return double(std::clock()) / CLOCKS_PER_SEC; };
  Row results;
  double best = 1e300;
  const double begun = now();
  for (int round = 0; round < 7 && now() - begun < 1; ++round) {
    const double start = now();
    int repeats = 0;
    do results = work(), ++repeats;
    while (now() - start < 0.03);
    best = std::min(best, (now() - start) / repeats);
  }
  std::cout << "{\"engine\":\"" << engine << "\",\"seconds\":" << best << ",\"values\":[";
  for (size_t i = 0; i < results.size(); ++i) std::cout << (i ? "," : "") << results[i];
  std::cout << "]}" << std::endl;
}

Handle<Quote> quote(double value) { return Handle<Quote>(ext::make_shared<SimpleQuote>(value)); }

Handle<YieldTermStructure> flatCurve(double rate, const DayCounter& days = Actual365Fixed()) {
  return Handle<YieldTermStructure>(ext::make_shared<FlatForward>(today, rate, days));
}

auto expiryIn(double days) { return ext::make_shared<EuropeanExercise>(today + int(days)); }

/** A year is 364 days here, so that 26 fortnights are equally spaced. */
auto blackScholes(double rate, double dividend) {
  const Handle<BlackVolTermStructure> vol(ext::make_shared<BlackConstantVol>(today, NullCalendar(), 0.2, Actual364()));
  return ext::make_shared<BlackScholesMertonProcess>(quote(100), flatCurve(dividend, Actual364()),
                                                     flatCurve(rate, Actual364()), vol);
}

const std::map<std::string, std::function<Engine(Heston)>> hestonEngines{
    {"reference", [](Heston m) {
       return ext::make_shared<Analytic>(m, Analytic::AndersenPiterbarg, Analytic::Integration::discreteTrapezoid(12000), 1e-16);
     }},
    {"Gauss-Laguerre 144", [](Heston m) { return ext::make_shared<Analytic>(m); }},
    {"Gauss-Laguerre 64", [](Heston m) { return ext::make_shared<Analytic>(m, 64); }},
    {"optimal control variate 64", [](Heston m) {
       return ext::make_shared<Analytic>(m, Analytic::OptimalCV, Analytic::Integration::gaussLaguerre(64));
     }},
    {"optimal control variate 144", [](Heston m) {
       return ext::make_shared<Analytic>(m, Analytic::OptimalCV, Analytic::Integration::gaussLaguerre(144));
     }},
    {"COS 200", [](Heston m) { return ext::make_shared<COSHestonEngine>(m); }},
    {"COS 800", [](Heston m) { return ext::make_shared<COSHestonEngine>(m, 32, 800); }},
    {"exponential fitting", [](Heston m) { return ext::make_shared<ExponentialFittingHestonEngine>(m); }},
};

/** Rows of strike, days, v0, kappa, theta, xi, rho. Neighbours with equal parameters share an engine. */
void hestonCalls(const std::vector<std::string>& engines) {
  const auto rows = readRows(7);
  for (const auto& name : engines) {
    std::vector<ext::shared_ptr<VanillaOption>> options;
    Engine engine;
    Row previous;
    for (const Row& row : rows) {
      const Row p(row.begin() + 2, row.end());
      if (p != previous)
        engine = hestonEngines.at(name)(ext::make_shared<HestonModel>(
            ext::make_shared<HestonProcess>(flatCurve(0), flatCurve(0), quote(100), p[0], p[1], p[2], p[3], p[4])));
      previous = p;
      options.push_back(ext::make_shared<VanillaOption>(ext::make_shared<PlainVanillaPayoff>(Option::Call, row[0]), expiryIn(row[1])));
      options.back()->setPricingEngine(engine);
    }
    report(name, [&] {
      Row prices;
      for (auto& option : options) option->recalculate(), prices.push_back(option->NPV());
      return prices;
    });
  }
}

/** Rows of strike and the price of the option that is out of the money at a forward of 100. */
void impliedVolatilities() {
  const auto rows = readRows(2);
  report("LiRS", [&] {
    Row deviations;
    for (const Row& row : rows)
      deviations.push_back(blackFormulaImpliedStdDevLiRS(row[0] < 100 ? Option::Put : Option::Call, row[0], 100, row[1], 1,
                                                         0, Null<Real>(), 1, 1e-12, 2000));
    return deviations;
  });
}

/** Doubles the samples until the price is within 1e-4 of the true one, which is read from the input, and times that. */
void sampleUntilClose(Instrument& option, const std::string& name, const std::function<Engine(Size)>& engine) {
  const double truth = readRows(1).at(0)[0];
  Size samples = 1023;
  for (option.setPricingEngine(engine(samples)); std::abs(option.NPV() / truth - 1) > 1e-4;)
    option.setPricingEngine(engine(samples = 2 * samples + 1));
  report(name + ", " + std::to_string(samples) + " paths", [&] { return option.recalculate(), Row{option.NPV()}; });
}

void basket() {
  Matrix identity(4, 4, 0.0);
  for (int i = 0; i < 4; ++i) identity[i][i] = 1;
  const std::vector<ext::shared_ptr<StochasticProcess1D>> assets(4, blackScholes(0.1, 0.05));
  const auto process = ext::make_shared<StochasticProcessArray>(assets, identity);
  BasketOption put(ext::make_shared<AverageBasketPayoff>(ext::make_shared<PlainVanillaPayoff>(Option::Put, 100), 4), expiryIn(364));
  sampleUntilClose(put, "Sobol", [&](Size samples) -> Engine {
    return MakeMCEuropeanBasketEngine<LowDiscrepancy>(process).withSteps(1).withSamples(samples).withSeed(1);
  });
}

void asian() {
  std::vector<Date> fixings;
  for (int day = 14; day <= 364; day += 14) fixings.push_back(today + day);
  DiscreteAveragingAsianOption call(Average::Arithmetic, 0, 0, fixings, ext::make_shared<PlainVanillaPayoff>(Option::Call, 100), expiryIn(364));
  sampleUntilClose(call, "Sobol, bridge, control variate", [&](Size samples) -> Engine {
    return MakeMCDiscreteArithmeticAPEngine<LowDiscrepancy>(blackScholes(0.05, 0))
        .withSamples(samples).withControlVariate().withBrownianBridge().withSeed(1);
  });
}

/** Rows of spot, days, zero rate, strike and volatility. The result is the sum of squared errors in points. */
void calibration() {
  const auto rows = readRows(5);
  std::map<Date, double> zeros{{today, rows[0][2]}};
  for (const Row& row : rows) zeros[today + int(row[1])] = row[2];
  std::vector<Date> dates;
  Row rates;
  for (const auto& [date, rate] : zeros) dates.push_back(date), rates.push_back(rate);
  const Handle<YieldTermStructure> curve(ext::make_shared<ZeroCurve>(dates, rates, Actual365Fixed()));
  const auto model = ext::make_shared<HestonModel>(
      ext::make_shared<HestonProcess>(curve, flatCurve(0), quote(rows[0][0]), 0.1, 1, 0.1, 0.5, -0.5));
  const Array start = model->params();

  for (const std::string name : {"Gauss-Laguerre 64", "exponential fitting"}) {
    const Engine engine = hestonEngines.at(name)(model);
    std::vector<ext::shared_ptr<CalibrationHelper>> quotes;
    for (const Row& row : rows) {
      const auto helper = ext::make_shared<HestonModelHelper>(Period(int(row[1]), Days), NullCalendar(), row[0], row[3], quote(row[4]),
                                                              curve, flatCurve(0), BlackCalibrationHelper::ImpliedVolError);
      helper->setPricingEngine(engine);
      quotes.push_back(helper);
    }
    report(name, [&] {
      model->setParams(start);
      LevenbergMarquardt method(1e-8, 1e-8, 1e-8);
      model->calibrate(quotes, method, EndCriteria(400, 40, 1e-8, 1e-8, 1e-8));
      double squares = 0;
      for (const auto& one : quotes) squares += std::pow(100 * one->calibrationError(), 2);
      return Row{squares};
    });
  }
}

int main(int, char** arguments) {
  Settings::instance().evaluationDate() = today;
  std::cout.precision(17);
  std::vector<std::string> everyEngine;
  for (const auto& entry : hestonEngines) everyEngine.push_back(entry.first);
  const std::map<std::string, std::function<void()>> jobs{
      {"singles", [] { hestonCalls({"reference", "Gauss-Laguerre 144"}); }},
      {"surface", [&] { hestonCalls(everyEngine); }},
      {"implied", impliedVolatilities},
      {"basket", basket},
      {"asian", asian},
      {"calibration", calibration},
  };
  jobs.at(arguments[1])();
}
