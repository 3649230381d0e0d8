#include <algorithm>

#include "scenarios/document/json.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/read_scenario.hpp"
#include "tests/tools/program.hpp"
#include "tools/experiments/comparison.hpp"
#include "tools/experiments/journal.hpp"

namespace fleetpact::cli {
namespace {

using Catch::Contains;
using Texts = std::vector<std::string>;

struct Walker {
  ScratchFolder folder;
  std::string scenario = folder.write("s.yaml", R"(
map: {grid: [".........", "........."]}
method: none
seed: 4
robots: [{id: a, start: [0, 0], goal: [8, 0]}]
faults: [{kind: stall, probability: 0.5}]
)");

  Outcome compare(const Texts& more) const {
    Texts arguments{"compare", scenario, "--out", folder.path("out")};
    arguments.insert(arguments.end(), more.begin(), more.end());
    return call(arguments);
  }
};

TEST_CASE("intervals agree with the textbook") {
  const Estimate small = estimate_mean(std::vector<double>{1, 2, 3, 4, 5});
  CHECK(small.mean == 3);
  CHECK(small.high == Approx(4.9632).epsilon(1e-3));
  std::vector<double> twenty_one(21, 0);
  twenty_one[0] = 21;  // The mean and its standard error are 1.
  CHECK(estimate_mean(twenty_one).high == Approx(1 + 2.086).epsilon(1e-3));
  CHECK(estimate_share(8, 10).low == Approx(0.4902).epsilon(1e-3));
  CHECK(estimate_share(8, 10).high == Approx(0.9433).epsilon(1e-3));
  CHECK(estimate_share(5, 5).low == Approx(0.5655).epsilon(1e-3));
}

TEST_CASE("commas part values only outside brackets and quotes") {
  CHECK(Axis::parse("k=0, 0.30,[1, 2],{a: 1, b: [2, 3]},'x,y',it's,z").values ==
        Texts{"0", "0.30", "[1, 2]", "{a: 1, b: [2, 3]}", "'x,y'", "it's", "z"});
}

TEST_CASE_METHOD(Walker, "a comparison varies the radio's timing, the sensors and all three arbiters") {
  const Outcome outcome =
      compare({"--vary", "arbiter=local,central,hybrid", "--vary", "radio.latency=0,0.2", "--vary",
               "radio.bitrate=null,9600", "--vary", "sensors.error=0,0.05", "--seeds", "1"});
  REQUIRE(outcome.status == ExitStatus::success);
  CHECK_THAT(folder.read("out/results.csv"), Contains("\nhybrid,0.2,9600,0.05,4,arrived,"));
}

TEST_CASE_METHOD(Walker, "each row of a comparison is the run that `run` makes") {
  const Outcome outcome =
      compare({"--vary", "faults.0.probability=0,0.5", "--vary", "max_ticks=3,99", "--seeds", "3"});
  REQUIRE(outcome.status == ExitStatus::success);
  CHECK_THAT(outcome.out, Contains("8.00 ± 0.00") && Contains("3 timeout"));
  const std::string csv = folder.read("out/results.csv");
  const std::vector<std::string_view> rows = split(csv, "\n");
  REQUIRE(rows.size() == 13);
  CHECK(rows[0].starts_with("faults.0.probability,max_ticks,seed,status,robots,arrived,ticks,sum_of_costs,"));
  CHECK(rows[1].starts_with("0,3,4,timeout,"));
  CHECK(rows[12].starts_with("0.5,99,6,arrived,"));
  const Node alone = parse_json(call({"run", scenario, "--seed", "6", "--json"}).out, {});
  CHECK_THAT(std::string(rows[12]), Contains(alone.find("digest")->text));
  CHECK_THAT(folder.read("out/report.html"), Contains(folder.read("out/plots/cost.svg")));
}

TEST_CASE_METHOD(Walker, "a comparison goes on where it stopped, unless something has changed") {
  const Registry methods = built_in_methods();
  const Sweep sweep(assemble_document({.file = scenario}), {}, 6, methods);
  const auto recalled = [&](std::uint64_t build) {
    Journal journal(folder.path("journal"), build);
    CHECK_THROWS_WITH(Journal(folder.path("journal"), build), Contains("another comparison"));
    return sweep.run_all(journal, {}).recalled;
  };
  {
    std::atomic<bool> stop = false;
    Journal journal(folder.path("journal"), 1);
    CHECK(sweep.run_all(journal, {1, &stop, [&](std::size_t done) { stop = done == 4; }}).done == 4);
  }
  std::filesystem::resize_file(folder.path("journal"), folder.read("journal").size() - 5);
  CHECK(recalled(1) == 3);
  CHECK(recalled(1) == 6);
  CHECK(recalled(2) == 0);

  compare({"--seeds", "2"});
  CHECK_THAT(compare({"--seeds", "3"}).err, Contains("3 runs, 2 of them made earlier"));
  CHECK_THAT(compare({"--seeds", "3", "--set", "robots.0.goal=[7, 1]"}).err, Contains("3 runs."));
}

TEST_CASE_METHOD(Walker, "a plot has numbers along x, words as series and the rest as panels") {
  const Registry methods = built_in_methods();
  const Sweep sweep(assemble_document({.file = scenario}),
                    {Axis::parse("radio.range=2,3"), Axis::parse("arbiter=local,central"),
                     Axis::parse("radio.loss=0,0.1,0.2")},
                    1, methods);
  std::vector<Summary> runs(sweep.runs());
  for (std::size_t at = 0; at < runs.size(); ++at) {
    runs[at].status = at == 0 ? Status::stuck : Status::arrived;
    runs[at].sum_of_costs = static_cast<std::int64_t>(at);
  }
  const Plot plot = Comparison{sweep, runs}.plot(*std::ranges::find(measures(), "cost", &Measure::name));
  CHECK(plot.x_title == "radio.loss");
  CHECK(plot.series == Texts{"arbiter = local", "arbiter = central"});
  CHECK(plot.panels.at(1).title == "radio.range = 3");
  CHECK(plot.panels[1].curves[0][2].value().mean == 8);
  CHECK_FALSE(plot.panels[0].curves[0][0]);
  CHECK_THAT(to_svg(plot), !Contains("nan") && !Contains("inf"));
}

TEST_CASE_METHOD(Walker, "varied values stay text") {
  REQUIRE(compare({"--vary", "robots.0.id==1+1,</svg><b>", "--seeds", "1"}).status == ExitStatus::success);
  CHECK_THAT(folder.read("out/results.csv"), Contains("\n'=1+1,"));
  for (const char* file : {"out/report.html", "out/plots/success.svg"})
    CHECK_THAT(folder.read(file), !Contains("</svg><b>") && Contains("&#60;b&#62;"));
}

TEST_CASE_METHOD(Walker, "a file that cannot be written is refused before any run") {
  const std::string name = GENERATE("results.csv", "report.html", "plots/recovery.svg");
  folder.write("out/" + name + "/in the way", "");
  const Outcome outcome = compare({});
  CHECK(outcome.status == ExitStatus::bad_input);
  CHECK_THAT(outcome.err, Contains(name + ": cannot write it"));
  CHECK(folder.read("out/.journal").empty());
}

TEST_CASE_METHOD(Walker, "a bad sweep is refused before any run") {
  const std::vector<std::pair<Texts, std::string>> cases{
      {{"--vary", "radio.loss"}, "write KEY=A,B"},
      {{"--vary", "radio.los=0,1"}, "did you mean 'loss'?"},
      {{"--vary", "radio.range=4,1"}, "--vary radio.range=1"},
      {{"--vary", "radio.loss=0,1,0,2"}, "write a fraction as 0.5"},
      {{"--vary", "radio.loss=0,"}, "the value is missing"},
      {{"--vary", "seed=1,2"}, "use --seeds"},
      {{"--vary", "tick=1", "--vary", "Tick=2"}, "varied twice"},
      {{"--vary", "tick=1,2", "--seeds", "1000000"}, "beyond the limit"},
      {{"--out", "-"}, "--out names a folder"},
      {{"--seeds", "-1"}, "--seeds: expected a whole number"}};
  for (const auto& [arguments, message] : cases) {
    const Outcome outcome = compare(arguments);
    CHECK(outcome.status == ExitStatus::bad_input);
    CHECK_THAT(outcome.err, Contains(message));
  }
  CHECK(folder.names().size() == 1);
}

}  // namespace
}  // namespace fleetpact::cli
