#include "scenarios/maps/ros_map.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "scenarios/document/field.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/maps/image.hpp"

namespace fleetpact {
namespace {

/// The grey that map savers give to unknown space, out of 255, and the usual threshold that blocks it.
constexpr int kUnknownGrey = 205;
constexpr double kSafeFreeThresh = 0.196;

/// How a shade becomes the probability p that its pixel is occupied.
struct Legend {
  bool negate = false;
  bool raw = false;  ///< The shade, out of 255, is p in per cent.
  double free_thresh = 0;

  bool is_free(int shade, int white) const {
    if (shade == Image::kSeeThrough) return false;
    if (raw) return std::round(255.0 * shade / white) / 100 <= free_thresh;
    return static_cast<double>(negate ? shade : white - shade) / white <= free_thresh;
  }
};

// `occupied_thresh` and the mode `scale` only tell apart pixels that all block here.
Legend read_legend(const Field& top, std::vector<std::string>& notes) {
  Legend legend{.free_thresh = kSafeFreeThresh};
  if (const auto free_thresh = top.find("free_thresh")) {
    legend.free_thresh = free_thresh->number(0, 1);
  } else {
    notes.push_back(fmt::format("it has no 'free_thresh', so {} is assumed", kSafeFreeThresh));
  }
  if (const auto negate = top.find("negate")) {
    legend.negate = parse_number<double>(negate->text()) ? negate->whole(0, 1) == 1 : negate->truth();
  }
  constexpr std::array<std::string_view, 3> kModes{"trinary", "scale", "raw"};
  if (const auto mode = top.find("mode")) legend.raw = kModes[mode->choice(kModes)] == "raw";
  return legend;
}

Node read_description(const std::filesystem::path& file) {
  Node document = read_document(file);
  if (document.kind != Node::Kind::table || document.find("image") == nullptr) {
    document.fail("this is no ROS map, which has the keys 'image', 'resolution' and 'origin'");
  }
  return document;
}

/// Other programs keep keys of their own in the file, so one that is unknown is no error.
void note_unknown_keys(const Node& document, std::vector<std::string>& notes) {
  constexpr auto kKeys = std::to_array<std::string_view>(
      {"image", "resolution", "origin", "negate", "occupied_thresh", "free_thresh", "mode"});
  constexpr std::size_t kMostNotes = 8;
  for (const Node& entry : document.children) {
    if (std::ranges::count(kKeys, entry.key) == 0 && notes.size() < kMostNotes)
      notes.push_back(
          fmt::format("the key {} is ignored; {}", in_quotes(entry.key), suggestion(entry.key, kKeys)));
  }
}

Pose read_origin(const Field& origin) {
  const std::vector<Node>& numbers = origin.node().children;
  if (numbers.size() == 3 && lower_case(numbers[2].text).ends_with("nan"))
    origin.fail(
        "its yaw is not a number, as some map savers write it for a map that is not turned; make it 0");
  return origin.pose();
}

/// A map that was copied from another machine may name its image by the path that it had there.
std::filesystem::path find_image(const Field& image, const std::filesystem::path& description) {
  const std::string& name = image.text();
  const std::filesystem::path beside = description.parent_path() / name.substr(name.find_last_of("/\\") + 1);
  std::error_code ignored;
  return !exists(image.path(), ignored) && is_regular_file(beside, ignored) ? beside : image.path();
}

/// The pixels that `test` holds for. The image's bottom row has the lowest y.
std::shared_ptr<const Grid> pixels_where(const Image& image, auto test) {
  std::vector<std::uint8_t> free;
  free.reserve(image.shades.size());
  const auto width = static_cast<std::size_t>(image.width);
  for (std::size_t row_end = image.shades.size(); row_end > 0; row_end -= width) {
    for (const int shade : std::span(image.shades).subspan(row_end - width, width))
      free.push_back(test(shade) ? 1 : 0);
  }
  return std::make_shared<const Grid>(image.width, image.height, std::move(free));
}

}  // namespace

bool is_ros_map(const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  return extension == ".yaml" || extension == ".yml";
}

std::optional<std::filesystem::path> ros_map_image(const std::filesystem::path& file) {
  const Node document = read_document(file);
  if (document.find("image") == nullptr) return std::nullopt;
  return find_image(Field(document, "").require("image"), file);
}

Raster read_ros_map(const std::filesystem::path& file, std::vector<std::string>* warnings) {
  const Node document = read_description(file);
  const Field top(document, "");
  std::vector<std::string> notes;
  note_unknown_keys(document, notes);
  Raster raster{nullptr, top.require("resolution").positive(), read_origin(top.require("origin"))};
  const Legend legend = read_legend(top, notes);
  const Field name = top.require("image");
  const std::filesystem::path image_file = find_image(name, file);
  if (image_file != name.path())
    notes.push_back(fmt::format("there is no image {}, so the one of that name beside the map is read",
                                in_quotes(name.text())));
  const Image image = parse_image(read_bytes(image_file), image_file.string());

  const auto is_free = [&](int shade) { return legend.is_free(shade, image.white); };
  const auto is_unknown = [&](int shade) {
    return (255 * std::int64_t{shade} + (image.white / 2)) / image.white == kUnknownGrey;
  };
  if (std::ranges::none_of(image.shades, is_free) && std::ranges::count(image.shades, Image::kSeeThrough) > 0)
    name.fail(
        "it has no free space, since a pixel that is at all transparent blocks; save it with no alpha "
        "channel");
  raster.cells = pixels_where(image, is_free);
  if (std::ranges::any_of(image.shades, [&](int shade) { return is_unknown(shade) && is_free(shade); })) {
    notes.push_back(
        fmt::format("with free_thresh: {} the grey of unknown space counts as floor, so robots may drive "
                    "outside the building; {} blocks it",
                    legend.free_thresh, kSafeFreeThresh));
    const auto is_known_floor = [&](int shade) { return is_free(shade) && !is_unknown(shade); };
    if (std::ranges::any_of(image.shades, is_known_floor))
      raster.surveyed = pixels_where(image, is_known_floor);
  }
  for (const std::string& note : notes) {
    if (warnings != nullptr) warnings->push_back(fmt::format("{}: {}", file.string(), note));
  }
  return raster;
}

}  // namespace fleetpact
