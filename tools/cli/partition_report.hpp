#pragma once

#include <string>

#include "geometry/map.hpp"
#include "geometry/partition/ground.hpp"
#include "geometry/partition/regions.hpp"

namespace fleetpact {

inline constexpr int kPartitionVersion = 1;

/// A partition for people and for programs.
class PartitionReport {
 public:
  /// `ground` must outlive it.
  explicit PartitionReport(const partition::Ground& ground);

  std::string words() const;
  std::string json() const;
  /// `map` is the one that was partitioned.
  std::string svg(const Map& map) const;

 private:
  const partition::Ground& ground_;
  std::vector<partition::RegionOutline> regions_;
  std::vector<partition::Arrow> arrows_;
  std::vector<partition::DensityCap> caps_;  ///< The largest first.
};

}  // namespace fleetpact
