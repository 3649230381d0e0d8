#include "tools/output/summary_json.hpp"

#include <fmt/core.h>

#include "scenarios/document/json.hpp"

namespace fleetpact {
namespace {

Node pending_node(const std::vector<Pending>& pending) {
  Node list = Node::list();
  for (const Pending& robot : pending) {
    Node& entry = list.children.emplace_back(Node::table());
    entry.add("robot", Node::of_text(robot.robot));
    entry.add("reason", Node::of_text(robot.reason));
  }
  return list;
}

Node pending_jobs_node(const std::vector<PendingJob>& pending) {
  Node list = Node::list();
  for (const PendingJob& job : pending) {
    Node& entry = list.children.emplace_back(Node::table());
    entry.add("job", Node::of_text(job.job));
    entry.add("reason", Node::of_text(job.reason));
  }
  return list;
}

Node messages_node(const MessageCounts& messages) {
  Node node = Node::table();
  node.add("sent", Node::of_whole(messages.sent));
  node.add("delivered", Node::of_whole(messages.delivered));
  node.add("dropped", Node::of_whole(messages.dropped));
  node.add("bytes", Node::of_whole(messages.bytes));
  return node;
}

}  // namespace

std::string summary_json(const Summary& summary) {
  Node top = Node::table();
  top.add("status", Node::of_text(std::string(name_of(summary.status))));
  top.add("interrupted", Node::of_truth(summary.interrupted));
  top.add("robots", Node::of_whole(summary.robots));
  top.add("arrived", Node::of_whole(summary.arrived));
  top.add("ticks", Node::of_whole(summary.ticks));
  top.add("collisions", Node::of_whole(summary.collisions));
  top.add("sum_of_costs", Node::of_whole(summary.sum_of_costs));
  top.add("lower_bound", Node::of_whole(summary.lower_bound));
  top.add("makespan", Node::of_whole(summary.makespan));
  top.add("pending", pending_node(summary.pending));
  top.add("goals_reached", Node::of_whole(summary.goals_reached));
  top.add("throughput", Node::of_number(summary.throughput()));
  top.add("longest_wait", Node::of_whole(summary.longest_wait));
  top.add("jobs_done", Node::of_whole(summary.jobs_done));
  top.add("jobs_per_hour", Node::of_number(summary.jobs_per_hour));
  top.add("mean_job_wait", Node::of_number(summary.mean_job_wait));
  top.add("longest_job_wait", Node::of_whole(summary.longest_job_wait));
  top.add("pending_jobs", pending_jobs_node(summary.pending_jobs));
  top.add("messages", messages_node(summary.messages));
  Node& counters = top.add("counters", Node::table());
  for (const auto& [name, count] : summary.counters) counters.add(name, Node::of_whole(count));
  top.add("breaches", Node::of_whole(summary.breaches));
  top.add("busiest_load", Node::of_number(summary.busiest_load));
  top.add("decision_rounds", Node::of_number(summary.decision_rounds));
  top.add("recovery_ticks", summary.recovery_ticks ? Node::of_whole(*summary.recovery_ticks) : Node{});
  Node& lost_hosts = top.add("lost_hosts", Node::list());
  for (const std::string& name : summary.lost_hosts) lost_hosts.children.push_back(Node::of_text(name));
  // As text, because JavaScript would round a number of 64 bits.
  top.add("digest", Node::of_text(fmt::format("{:016x}", summary.digest)));
  top.add("wall_seconds", Node::of_number(summary.wall_seconds));
  return to_json(top);
}

}  // namespace fleetpact
