// Who goes for which job. Both arbiters go by the same cost: travel to the first stop, less a job's age.
#pragma once

#include <map>
#include <optional>

#include "protocol/jobs/mail.hpp"
#include "protocol/jobs/neighbour_bids.hpp"
#include "protocol/jobs/site.hpp"

namespace fleetpact::jobs {

/// For the centre: the jobs of the highest priorities, at the least total cost. Every robot has an entry.
std::map<RobotId, std::optional<JobId>> assign(const Site& site, const JobBoard& board,
                                               const std::map<RobotId, Offer>& offers);

/// For one robot: the best job on which no neighbour outbids it. `own` is its last bid.
std::optional<JobId> choose_job(const Site& site, const JobBoard& board, const Offer& offer, const Bid& own,
                                const NeighbourBids& bids);

}  // namespace fleetpact::jobs
