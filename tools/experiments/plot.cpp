#include "tools/experiments/plot.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "scenarios/document/text.hpp"
#include "tools/output/markup.hpp"
#include "tools/output/wording.hpp"

namespace fleetpact {
namespace {

// In pixels. A panel's frame lies inside its cell.
constexpr double kCellWidth = 380;
constexpr double kCellHeight = 270;
constexpr double kLeft = 62;
constexpr double kTop = 22;
constexpr double kWidth = 302;
constexpr double kHeight = 200;
constexpr double kLetter = 6.6;
constexpr double kLine = 18;
constexpr std::size_t kMostColumns = 3;

/// Okabe and Ito's, which colour-blind readers can tell apart.
constexpr std::array kColours{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"};
constexpr std::array kMarkers{"m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0", "m-3.2-3.2h6.4v6.4h-6.4z",
                              "m0-4.5l4.2 7.5h-8.4z", "m0-4.6l4.6 4.6-4.6 4.6-4.6-4.6z"};

const char* colour_of(std::size_t series) { return kColours[series % kColours.size()]; }

std::string marker(std::size_t series, double x, double y, std::string_view tip) {
  return fmt::format(R"(<path d="M{:.1f} {:.1f}{}" fill="{}"><title>{}</title></path>)", x, y,
                     kMarkers[series % kMarkers.size()], colour_of(series), escape_markup(tip));
}

std::string shortened(const std::string& text, double width) {
  auto size = static_cast<std::size_t>(width / kLetter);
  if (text.size() <= size) return text;
  while (size > 0 && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80U) --size;
  return text.substr(0, size) + "…";
}

std::string label(double x, double y, std::string_view anchor, std::string_view text) {
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     escape_markup(text));
}

/// The least and the most of `part` over all estimates.
std::pair<double, double> range_of(const Plot& plot, double Estimate::*part) {
  std::vector<double> values;
  for (const Plot::Panel& panel : plot.panels) {
    for (const Plot::Curve& curve : panel.curves) {
      for (const auto& estimate : curve) {
        if (estimate) values.push_back((*estimate).*part);
      }
    }
  }
  if (values.empty()) return {0, 0};
  return {std::ranges::min(values), std::ranges::max(values)};
}

/// In round steps, and from 0 unless that would squeeze everything into the top third.
class YScale {
 public:
  explicit YScale(const Plot& plot) {
    const double highest = range_of(plot, &Estimate::high).second;
    // An interval from two or three runs can be wide enough to flatten every curve; it is cut off.
    double most = std::min(highest, 2 * range_of(plot, &Estimate::mean).second);
    if (most <= 0) most = std::max(1.0, highest);
    const double lowest = range_of(plot, &Estimate::low).first;
    const double least = lowest > 0.67 * most ? std::min(lowest, 0.95 * most) : 0;
    const double power = std::pow(10, std::floor(std::log10((most - least) / 5)));
    for (const double factor : {10, 5, 2, 1}) {
      if (most - least <= 6 * factor * power) step_ = factor * power;
    }
    first_ = static_cast<int>(std::floor((least / step_) + 1e-9));
    last_ = static_cast<int>(std::ceil((most / step_) - 1e-9));
  }

  double operator()(double value) const {
    return kTop + (kHeight * (1 - std::clamp(((value / step_) - first_) / (last_ - first_), 0.0, 1.0)));
  }

  std::string grid() const {
    std::string svg;
    for (int line = first_; line <= last_; ++line) {
      const double value = line * step_;
      svg += fmt::format(R"(<path d="M{} {:.1f}h{}" stroke="{}"/>)", kLeft, (*this)(value), kWidth,
                         line == first_ ? "#777" : "#e4e4e4");
      svg += label(kLeft - 6, (*this)(value) + 4, "end", rounded(value));
    }
    return svg;
  }

 private:
  double step_ = 1;
  int first_ = 0;
  int last_ = 1;
};

class XScale {
 public:
  explicit XScale(const Plot& plot) : plot_(plot), order_(plot.x_values.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    if (auto numbers = as_numbers(plot.x_values); numbers && numbers->size() > 1) {
      place_to_scale(std::move(*numbers));
      return;
    }
    const double slot = kWidth / static_cast<double>(order_.size());
    for (const std::size_t at : order_) places_.push_back(kLeft + (slot * (static_cast<double>(at) + 0.5)));
    apart_ = std::min(16.0, 0.7 * slot / static_cast<double>(plot.series.size()));
  }

  bool is_numeric() const { return is_numeric_; }
  /// The values from left to right.
  const std::vector<std::size_t>& order() const { return order_; }
  /// Series stand a little apart, so that their intervals do not hide each other.
  double operator()(std::size_t value, std::size_t series) const {
    return places_[value] +
           (apart_ * (static_cast<double>(series) - (static_cast<double>(plot_.series.size() - 1) / 2)));
  }

  std::string labels() const {
    const double room = is_numeric_ ? kWidth : std::max(50.0, kWidth / static_cast<double>(order_.size()));
    std::string svg;
    double taken = 0;
    for (const std::size_t value : order_) {
      svg += fmt::format(R"(<path d="M{:.1f} {}v4" stroke="#777"/>)", places_[value], kTop + kHeight);
      const std::string text = shortened(plot_.x_values[value], room);
      const double half =
          kLetter * static_cast<double>(std::min(text.size(), plot_.x_values[value].size())) / 2;
      if (places_[value] - half < taken - kLetter) continue;
      svg += label(places_[value], kTop + kHeight + 17, "middle", text);
      taken = places_[value] + half + (is_numeric_ ? 2 * kLetter : 0);
    }
    const std::string title = plot_.x_title + (is_logarithmic_ ? " (logarithmic)" : "");
    return svg + label(kLeft + (kWidth / 2), kTop + kHeight + 35, "middle", title);
  }

 private:
  void place_to_scale(std::vector<double> numbers) {
    constexpr double kInset = 14;
    std::ranges::sort(order_, {}, [&](std::size_t at) { return numbers[at]; });
    is_numeric_ = true;
    // Values that grow by factors would crowd at the left.
    const double first = numbers[order_.front()];
    const double middle = numbers[order_[(order_.size() - 1) / 2]];
    is_logarithmic_ = order_.size() > 2 && first > 0 && numbers[order_.back()] > 5 * middle;
    if (is_logarithmic_)
      std::ranges::transform(numbers, numbers.begin(), [](double x) { return std::log(x); });
    const double least = numbers[order_.front()];
    const double span = std::max(numbers[order_.back()] - least, 1e-300);
    for (const double number : numbers)
      places_.push_back(kLeft + kInset + ((kWidth - (2 * kInset)) * (number - least) / span));
  }

  const Plot& plot_;
  std::vector<std::size_t> order_;
  std::vector<double> places_;
  double apart_ = 3;
  bool is_numeric_ = false;
  bool is_logarithmic_ = false;
};

std::string draw_curve(const Plot::Curve& curve, std::size_t series, const XScale& x, const YScale& y) {
  std::string line;
  std::string intervals;
  std::string markers;
  bool is_joined = false;
  for (const std::size_t value : x.order()) {
    if (const std::optional<Estimate>& estimate = curve[value]) {
      const double at = x(value, series);
      line += fmt::format("{}{:.1f} {:.1f}", is_joined ? 'L' : 'M', at, y(estimate->mean));
      intervals +=
          fmt::format("M{:.1f} {:.1f}h6m-3 0V{:.1f}m-3 0h6", at - 3, y(estimate->low), y(estimate->high));
      markers += marker(series, at, y(estimate->mean),
                        fmt::format("{} ({} to {}), n = {}", rounded(estimate->mean), rounded(estimate->low),
                                    rounded(estimate->high), estimate->samples));
    }
    is_joined = x.is_numeric() && curve[value].has_value();
  }
  return fmt::format(
      R"(<g fill="none" stroke="{}"><path d="{}" opacity=".6"/><path d="{}" stroke-width="1.8"/></g>{})",
      colour_of(series), intervals, line, markers);
}

/// Flows the names of the series into lines below `y`, which it moves on.
std::string draw_legend(const Plot& plot, double width, double& y) {
  std::string svg;
  double x = width;
  for (std::size_t series = 0; plot.series.size() > 1 && series < plot.series.size(); ++series) {
    const std::string name = shortened(plot.series[series], width - 50);
    const double needed = 28 + (kLetter * static_cast<double>(name.size()));
    if (x + needed > width) {
      x = 12;
      y += kLine;
    }
    svg += marker(series, x + 4, y - 4, plot.series[series]) + label(x + 13, y, "start", name);
    x += needed;
  }
  return svg;
}

}  // namespace

bool Plot::is_empty() const {
  const auto has_estimate = [](const Curve& curve) {
    return std::ranges::any_of(curve, &std::optional<Estimate>::has_value);
  };
  return std::ranges::none_of(
      panels, [&](const Panel& panel) { return std::ranges::any_of(panel.curves, has_estimate); });
}

std::optional<std::vector<double>> as_numbers(const std::vector<std::string>& texts) {
  std::vector<double> numbers;
  for (const std::string& text : texts) {
    const std::optional<double> number = parse_number<double>(text);
    if (!number || !std::isfinite(*number)) return std::nullopt;
    numbers.push_back(*number);
  }
  return numbers;
}

std::string to_svg(const Plot& plot) {
  const std::size_t columns = plot.panels.size() == 4 ? 2 : std::min(plot.panels.size(), kMostColumns);
  const double width = kCellWidth * static_cast<double>(columns);
  const XScale x(plot);
  const YScale y(plot);
  double top = 22;
  std::string body = fmt::format(R"(<text x="12" y="{}" font-size="14" font-weight="bold">{}</text>)", top,
                                 escape_markup(plot.title));
  body += draw_legend(plot, width, top);
  top += 6;
  for (std::size_t at = 0; at < plot.panels.size(); ++at) {
    const Plot::Panel& panel = plot.panels[at];
    if (at > 0 && at % columns == 0) top += kCellHeight;
    body += fmt::format("\n<g transform=\"translate({} {})\">",
                        kCellWidth * static_cast<double>(at % columns), top);
    body += label(kLeft + (kWidth / 2), kTop - 8, "middle", shortened(panel.title, kWidth)) + y.grid() +
            x.labels();
    for (std::size_t series = 0; series < panel.curves.size(); ++series)
      body += draw_curve(panel.curves[series], series, x, y);
    body += "</g>";
  }
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" role="img" )"
      R"(aria-label="{2}" font-family="sans-serif" font-size="12" fill="#222">)"
      R"(<rect width="{0}" height="{1}" fill="#fff"/>{3}</svg>)"
      "\n",
      width, top + kCellHeight, escape_markup(plot.title), body);
}

}  // namespace fleetpact
