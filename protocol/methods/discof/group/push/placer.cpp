#include "protocol/methods/discof/group/push/placer.hpp"

#include <algorithm>

#include "geometry/graph/steps_to.hpp"
#include "protocol/methods/discof/group/push/evacuate.hpp"
#include "protocol/methods/discof/group/push/priorities.hpp"
#include "protocol/methods/discof/group/push/push.hpp"
#include "protocol/methods/discof/group/push/swap.hpp"

namespace fleetpact::discof::push {
namespace {

// The detours, in steps, that are worth making to avoid a member.
constexpr int kTollOfMember = 1;
constexpr int kTollOfMemberOnGoal = 8;

Path with(Path cells, Vertex cell) {
  cells.push_back(cell);
  return cells;
}

}  // namespace

// They take a pass over the whole component, which a group with room to move never needs.
const Subproblems& Placer::subproblems() {
  if (!subproblems_) {
    const Access reach = board_.set_reach(Access::closed);
    subproblems_.emplace(board_, board_.at(board_.first_astray()));
    board_.set_reach(reach);
    if (!subproblems_->can_finish()) throw GiveUp{};
  }
  return *subproblems_;
}

void Placer::run() {
  while (board_.first_astray() != kNobody) fill(next_goal(board_, pull_));
}

void Placer::fill(Vertex goal) {
  Path pocket = pocket_behind(board_, goal);
  // If the pocket is to end empty and is so already, nobody should be pushed into it.
  if (unplaced_aimless() == 0 &&
      std::ranges::all_of(pocket, [&](Vertex cell) { return board_.is_vacant(cell); })) {
    board_.set_access(std::exchange(pocket, {}), Access::closed);
  }
  walk(way_for(board_.owner(goal), goal));
  while (board_.first_astray() != kNobody && !close_as_it_stands(goal, pocket)) {
    const std::optional<Vertex> parking = parking_behind(goal, pocket);
    if (!parking) return settle(goal, pocket);
    const Path behind = pocket_behind(board_, *parking);
    if (!close_as_it_stands(*parking, behind)) settle(*parking, behind);
    std::erase_if(pocket, [&](Vertex cell) { return board_.access(cell) != Access::open; });
  }
}

Path Placer::way_for(int member, Vertex cell) {
  return board_.route(board_.at(member), cell, kUnreachable, [&](Vertex next) {
    if (board_.is_vacant(next)) return 0;
    return board_.owner(next) == board_.occupant(next) ? kTollOfMemberOnGoal : kTollOfMember;
  });
}

// Where Push fails, all the cells ahead are occupied, the goal among them. If the member can get there
// at all, it shares a subproblem with the one in front, or else that one stands on a junction, with every
// vacant cell to its side, and it shares one with the next.
void Placer::walk(std::span<const Vertex> way) {
  const auto assignment = [&](Vertex cell) { return subproblems().assignment(cell, board_.cells()); };
  while (way.size() > 1) {
    std::size_t stride = 1;
    if (const Path chain = push_chain(board_, {way[0]}, way[1], {}, way.subspan(2)); !chain.empty()) {
      pull_.shift(chain);
    } else {
      if (subproblems().vacant_cells() < 2) throw GiveUp{};
      if (assignment(way[0]) != assignment(way[1])) stride = 2;
      if (stride >= way.size() || !swap(board_, pull_, way.first(stride + 1))) throw GiveUp{};
    }
    way = way.subspan(stride);
  }
}

bool Placer::holds_aimless(Vertex cell) const {
  return !board_.is_vacant(cell) && !board_.goal(board_.occupant(cell));
}

int Placer::unplaced_aimless() const {
  int count = 0;
  for (int member = 0; member < board_.size(); ++member) {
    if (!board_.goal(member) && board_.access(board_.at(member)) < Access::closed) ++count;
  }
  return count;
}

bool Placer::close_as_it_stands(Vertex cell, const Path& pocket) {
  const Path cells = with(pocket, cell);
  const auto is_misplaced = [&](Vertex each) {
    const int member = board_.occupant(each);
    return member != kNobody && board_.is_astray(member);
  };
  if (board_.is_vacant(cell) || std::ranges::any_of(cells, is_misplaced)) return false;
  if (board_.owner(cell) != kNobody && board_.owner(cell) != board_.occupant(cell)) return false;
  // With nobody to choose a cell for, or no cell to choose, the outlook cannot change.
  const bool chooses = unplaced_aimless() > 0 && (!pocket.empty() || board_.owner(cell) == kNobody);
  const Subproblems* outlook = chooses ? &subproblems() : nullptr;
  board_.set_access(cells, Access::closed);
  if ((outlook == nullptr || outlook->can_finish()) && pull_.regroup()) return true;
  board_.set_access(cells, Access::open);
  return false;
}

// How many members without a goal are to end in a closing part: as many as are there, or the nearest
// number that lets the rest finish. Within the part, their cells make no difference.
int Placer::quota_of(const Path& part, const Subproblems& outlook) const {
  const int most = std::min(unplaced_aimless(), static_cast<int>(part.size()));
  const auto there = std::ranges::count_if(part, [&](Vertex cell) { return holds_aimless(cell); });
  for (int attempt = 1; attempt <= (2 * most) + 1; ++attempt) {
    const int quota = static_cast<int>(there) + (attempt % 2 == 0 ? -attempt / 2 : attempt / 2);
    if (quota >= 0 && quota <= most && outlook.can_finish(std::span(part).first(quota))) return quota;
  }
  return 0;
}

// A cell in the pocket for a member without a goal, with nobody to end behind it.
std::optional<Vertex> Placer::parking_behind(Vertex goal, const Path& pocket) {
  if (pocket.empty() || unplaced_aimless() == 0) return std::nullopt;
  const Subproblems& outlook = subproblems();
  std::optional<Vertex> parking;
  for (const Path& part : parts_behind(board_, goal)) {
    board_.set_access(part, Access::closing);
    const int quota = quota_of(part, outlook);
    if (quota == 0) continue;
    parking = part[quota - 1];
    for (const Vertex deeper : std::span(part).subspan(quota)) {
      if (holds_aimless(deeper)) parking = deeper;
    }
    break;
  }
  board_.set_access(pocket, Access::open);
  return parking;
}

// The sure way to close a cell and leave its pocket empty: everybody comes out, and one goes back.
void Placer::settle(Vertex cell, const Path& pocket) {
  const Path cells = with(pocket, cell);
  board_.set_access(cells, Access::closing);
  evacuate(board_, pull_, cell, cells);
  enter(board_.owner(cell) != kNobody ? board_.owner(cell) : member_to_park_on(cell), cell);
  board_.set_access(cells, Access::closed);
  pull_.regroup();
}

// The nearest member without a goal that is assigned as one on `cell` would be.
int Placer::member_to_park_on(Vertex cell) {
  if (holds_aimless(cell)) return board_.occupant(cell);
  Path filled = board_.cells();
  if (board_.is_vacant(cell)) {
    *std::ranges::find(filled, Access::open, [&](Vertex each) { return board_.access(each); }) = cell;
  }
  const Assignment wanted = subproblems().assignment(cell, filled);
  const std::optional<Vertex> found = board_.flood({&cell, 1}, [&](Vertex next) {
    return holds_aimless(next) && subproblems().assignment(next, board_.cells()) == wanted ? Flow::stop
                                                                                           : Flow::pass;
  });
  if (!found) throw GiveUp{};
  return board_.occupant(*found);
}

void Placer::enter(int member, Vertex cell) {
  if (board_.at(member) == cell) return;
  if (!pull_.in_party(member)) pull_.approach(board_.at(member));
  const Path way = way_for(member, cell);
  if (!board_.is_vacant(cell)) return walk(way);
  walk(std::span(way).first(way.size() - 1));
  Path chain{board_.at(member), cell};
  // Another follows it to the door, and takes over as the relay there.
  if (pull_.has_range()) {
    if (const std::optional<Vertex> follower = pull_.approach(chain.front()))
      chain.insert(chain.begin(), *follower);
  }
  pull_.shift(chain);
}

}  // namespace fleetpact::discof::push
