#include "scenarios/maps/ros_map.hpp"

#include <array>
#include <utility>

#include "scenarios/document/field.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/document/text_file.hpp"
#include "scenarios/maps/image.hpp"

namespace fleetpact {
namespace {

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
Legend read_legend(const Field& top) {
  Legend legend{.free_thresh = top.require("free_thresh").number(0, 1)};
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
    document.fail("this is no ROS map, which has the keys 'image', 'resolution', 'origin' and 'free_thresh'");
  }
  return document;
}

}  // namespace

bool is_ros_map(const std::filesystem::path& file) {
  const std::string extension = lower_case(file.extension().string());
  return extension == ".yaml" || extension == ".yml";
}

std::optional<std::filesystem::path> ros_map_image(const std::filesystem::path& file) {
  const Node document = read_document(file);
  if (document.find("image") == nullptr) return std::nullopt;
  return Field(document, "").require("image").path();
}

Raster read_ros_map(const std::filesystem::path& file) {
  const Node document = read_description(file);
  const Field top(document, "");
  Raster raster{nullptr, top.require("resolution").positive(), top.require("origin").pose()};
  const Legend legend = read_legend(top);
  const std::filesystem::path image_file = top.require("image").path();
  const Image image = parse_image(read_bytes(image_file), image_file.string());

  std::vector<std::uint8_t> free;
  free.reserve(image.shades.size());
  const auto width = static_cast<std::size_t>(image.width);
  // The image's bottom row has the lowest y.
  for (std::size_t row_end = image.shades.size(); row_end > 0; row_end -= width) {
    for (const int shade : std::span(image.shades).subspan(row_end - width, width)) {
      free.push_back(legend.is_free(shade, image.white) ? 1 : 0);
    }
  }
  raster.cells = std::make_shared<const Grid>(image.width, image.height, std::move(free));
  return raster;
}

}  // namespace fleetpact
