// Every combination of some keys' values, each over the same seeds.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "runtime/sim/scenario.hpp"
#include "runtime/sim/summary.hpp"
#include "scenarios/document/document.hpp"
#include "tools/experiments/batch.hpp"

namespace fleetpact {

class Journal;

/// A key, and its values as they were typed.
struct Axis {
  std::string key;
  std::vector<std::string> values;

  /// From the `KEY=A,B` of `--vary`. A comma inside brackets or quotes parts nothing. Throws BadInput.
  static Axis parse(std::string_view assignment);
};

/// Combinations are numbered with the last axis turning fastest. Run r is combination r / seeds().
class Sweep {
 public:
  static constexpr std::size_t kMostRuns = 1'000'000;

  /// The seeds count up from the document's own. `methods` must outlive the sweep.
  /// Reads every combination once, and throws BadInput for one that is refused.
  Sweep(Node document, std::vector<Axis> axes, std::size_t seeds, const Registry& methods);

  const std::vector<Axis>& axes() const { return axes_; }
  std::size_t seeds() const { return seeds_; }
  std::size_t combinations() const { return combinations_; }
  std::size_t runs() const { return combinations_ * seeds_; }
  std::uint64_t seed_of(std::size_t run) const { return first_seed_ + (run % seeds_); }

  /// Which of the values of an axis a combination has.
  std::size_t place_on(std::size_t axis, std::size_t combination) const;
  const std::string& value_on(std::size_t axis, std::size_t combination) const {
    return axes_[axis].values[place_on(axis, combination)];
  }
  /// Such as "arbiter=local, radio.loss=0.3, seed=2".
  std::string name_of_run(std::size_t run) const;
  Node document_of(std::size_t combination) const;
  Scenario scenario_of(std::size_t run) const;

  struct Results {
    std::vector<Summary> summaries;  ///< By run.
    std::size_t done = 0;            ///< Less than runs() only if the batch was told to stop.
    std::size_t recalled = 0;        ///< Those that the journal had.
  };
  /// Makes the runs that `journal` lacks, and adds each as it ends.
  Results run_all(Journal& journal, const BatchOptions& options) const;

 private:
  Node document_;
  std::vector<Axis> axes_;
  std::size_t seeds_;
  const Registry& methods_;
  std::size_t combinations_ = 1;
  std::uint64_t first_seed_ = 0;
};

}  // namespace fleetpact
