#pragma once

#include "protocol/methods/discof/plane/network.hpp"

namespace fleetpact::discof::plane {

/// What a robot knows of the others: their last word, brought up to date by what it senses. It remembers for
/// a while those that have gone out of range.
class Neighbourhood {
 public:
  struct Neighbour {
    Intent intent;
    std::pair<Tick, Round> heard{Tick{-1}, Round{}};  ///< When its newest word was sent.
    std::optional<Tick> asked{};                      ///< Since when it owes an answer.
    Tick sensed{};
    bool is_presumed = true;  ///< Its word is missing, or does not fit what it does.
    bool is_silent = false;
  };

  explicit Neighbourhood(const Network& network) : network_(network) {}

  /// Once in each tick. `senses` must last through it. A robot counts as silent after `patience` ticks.
  void sense(const Senses& senses, std::int64_t patience);
  /// Returns whether it is news.
  bool hear(const Packet& packet, const Intent& intent);

  View view() const { return view_; }
  const std::vector<Neighbour>& neighbours() const { return neighbours_; }
  /// Those in range that have not been heard since that tick, or whose word is no use. They now owe an
  /// answer.
  std::vector<RobotId> ask_for_word_since(Tick since);

 private:
  Neighbour& find_or_add(RobotId robot);
  void watch(Neighbour& neighbour, const SensedBody& body) const;
  void reckon(Intent& intent) const;

  const Network& network_;
  const Senses* senses_ = nullptr;
  std::vector<Neighbour> neighbours_;  ///< By id.
  std::vector<const Intent*> view_;
};

}  // namespace fleetpact::discof::plane
