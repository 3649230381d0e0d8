#include "scenarios/maps/image.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <memory>

#include "protocol/core/method.hpp"
#include "scenarios/document/limits.hpp"
#include "scenarios/document/text.hpp"
#include "scenarios/document/text_file.hpp"

namespace {

/// A small file can inflate to far more than its pixels need, so stb gets no more than the largest map takes.
void* modest_realloc(void* block, std::size_t bytes) {
  return bytes > 9 * fleetpact::limits::kGridCells ? nullptr : std::realloc(block, bytes);
}

}  // namespace

#define STB_IMAGE_IMPLEMENTATION
#define STB_IMAGE_STATIC
#define STBI_ONLY_PNG
#define STBI_ONLY_BMP
#define STBI_ONLY_JPEG
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#define STBI_MALLOC(bytes) modest_realloc(nullptr, bytes)
#define STBI_REALLOC modest_realloc
#define STBI_FREE std::free
#include <stb/stb_image.h>

namespace fleetpact {
namespace {

void check_size(const Image& image) {
  if (image.width > limits::kGridSide || image.height > limits::kGridSide ||
      std::int64_t{image.width} * image.height > limits::kGridCells) {
    throw BadInput(fmt::format("{} by {} pixels is beyond the limit of {} a side and {} in all", image.width,
                               image.height, limits::kGridSide, limits::kGridCells));
  }
}

/// stb reads no text PNM, and scales no binary one by its greatest value.
class PnmReader {
 public:
  explicit PnmReader(std::string_view bytes)
      : is_text_(bytes[1] <= '3'),
        channels_(bytes[1] == '3' || bytes[1] == '6' ? 3 : 1),
        has_windows_line_ends_(bytes.substr(2).starts_with("\r\n")),
        rest_(bytes.substr(2)) {}

  Image read() && {
    constexpr int kLargest = std::numeric_limits<int>::max();
    constexpr int kWhitest = 65'535;
    Image image;
    image.width = number("its width", 1, kLargest);
    image.height = number("its height", 1, kLargest);
    image.white = number("its greatest value", 1, kWhitest);
    check_size(image);
    const std::size_t pixels = static_cast<std::size_t>(image.width) * image.height;
    const std::size_t depth = is_text_ || image.white > 255 ? 2 : 1;
    const std::size_t size = pixels * static_cast<std::size_t>(channels_) * depth;
    if (!is_text_) find_pixels(size);
    if (rest_.size() < size)
      throw BadInput(fmt::format("it is cut short of its {} by {} pixels", image.width, image.height));
    image.shades.resize(pixels);
    for (std::int32_t& shade : image.shades) {
      for (int channel = 0; channel < channels_; ++channel)
        shade += is_text_ ? number("a pixel", 0, image.white) : std::min(binary(depth), image.white);
    }
    image.white *= channels_;
    return image;
  }

 private:
  /// One blank ends the header, or two where it was written with Windows line ends. A file that was converted
  /// to those as a whole has a carriage return before every pixel of shade 10 too.
  void find_pixels(std::size_t size) {
    const bool has_two = rest_.starts_with("\r\n") && rest_.size() >= size + 2 &&
                         (has_windows_line_ends_ || rest_.size() == size + 2);
    skip_to(has_two ? 2 : 1);
    if (!has_windows_line_ends_ || rest_.size() <= size) return;
    for (std::size_t at = 0; at < rest_.size(); ++at) {
      if (!rest_.substr(at).starts_with("\r\n")) mended_ += rest_[at];
    }
    if (mended_.size() >= size) rest_ = mended_;
  }

  int number(std::string_view what, int least, int most) {
    constexpr std::string_view kBlanks = " \t\r\n\f\v";
    for (skip_to(rest_.find_first_not_of(kBlanks)); rest_.starts_with('#');
         skip_to(rest_.find_first_not_of(kBlanks))) {
      skip_to(rest_.find_first_of("\r\n"));
    }
    const std::string_view word = rest_.substr(0, rest_.find_first_of(" \t\r\n\f\v#"));
    skip_to(word.size());
    if (word.empty()) throw BadInput(fmt::format("it is cut short where {} should be", what));
    const std::optional<int> value = parse_number<int>(word);
    if (value && *value >= least && *value <= most) return *value;
    throw BadInput(
        fmt::format("{} should be a whole number from {} to {}, not {}", what, least, most, in_quotes(word)));
  }

  int binary(std::size_t depth) {
    int value = 0;
    for (const char byte : rest_.substr(0, depth)) value = (256 * value) + static_cast<unsigned char>(byte);
    skip_to(depth);
    return value;
  }

  void skip_to(std::size_t at) { rest_.remove_prefix(std::min(at, rest_.size())); }

  bool is_text_;
  int channels_;
  bool has_windows_line_ends_;
  std::string mended_;
  std::string_view rest_;
};

/// stb would make up black pixels for the rest of a BMP.
bool is_cut_short(std::string_view bmp, const Image& image) {
  const auto number_at = [&](std::size_t place, std::size_t length) {
    std::uint64_t number = 0;
    while (length-- > 0) number = (256 * number) + static_cast<unsigned char>(bmp[place + length]);
    return number;
  };
  constexpr std::size_t kShortestFile = 30;
  constexpr std::uint64_t kOldestHeader = 12;
  if (bmp.size() < kShortestFile) return true;
  const std::uint64_t row_bits =
      number_at(number_at(14, 4) == kOldestHeader ? 24 : 28, 2) * static_cast<std::uint32_t>(image.width);
  const std::uint64_t padded_rows =
      static_cast<std::uint64_t>(std::max(image.height, 1) - 1) * ((row_bits + 31) / 32 * 4);
  return number_at(10, 4) + padded_rows + (row_bits / 8) > bmp.size();
}

Image parse_with_stb(std::string_view bytes, std::string_view format) {
  const auto* data = reinterpret_cast<const stbi_uc*>(bytes.data());
  const auto length = static_cast<int>(bytes.size());
  Image image{.white = 3 * 255, .shades = {}};
  if (stbi_info_from_memory(data, length, &image.width, &image.height, nullptr) != 0) {
    // A BMP that is stored from the top has a negative height.
    image.height =
        static_cast<int>(std::min<std::int64_t>(std::abs(std::int64_t{image.height}), limits::kGridSide + 1));
    check_size(image);
  }
  if (format == "BMP" && is_cut_short(bytes, image)) throw BadInput("this BMP is cut short");
  constexpr int kChannels = 4;
  int own_channels = 0;
  const std::unique_ptr<stbi_uc, void (*)(void*)> pixels(
      stbi_load_from_memory(data, length, &image.width, &image.height, &own_channels, kChannels),
      stbi_image_free);
  if (!pixels || image.width < 1 || image.height < 1)
    throw BadInput(fmt::format(
        "this {} is damaged, cut short, too large or of a rare kind; save it again as a PNG", format));
  image.shades.resize(static_cast<std::size_t>(image.width) * image.height);
  const stbi_uc* pixel = pixels.get();
  for (std::int32_t& shade : image.shades) {
    shade = pixel[3] == 255 ? pixel[0] + pixel[1] + pixel[2] : Image::kSeeThrough;
    pixel += kChannels;
  }
  return image;
}

}  // namespace

Image parse_image(std::string_view bytes, std::string_view name) {
  // A text PGM may have been through an editor.
  const bool is_marked =
      bytes.starts_with("\xEF\xBB") || bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF");
  const std::string text = is_marked ? decode_text(std::string(bytes), name) : "";
  if (is_marked) bytes = text;
  try {
    if (bytes.starts_with("\x89PNG")) return parse_with_stb(bytes, "PNG");
    if (bytes.starts_with("BM")) return parse_with_stb(bytes, "BMP");
    if (bytes.starts_with("\xFF\xD8")) return parse_with_stb(bytes, "JPEG");
    for (const std::string_view mark : {"P2", "P3", "P5", "P6"}) {
      if (bytes.starts_with(mark)) return PnmReader(bytes).read();
    }
    throw BadInput("it is no PGM, PPM, PNG, BMP or JPEG image; convert it to one of them");
  } catch (const BadInput& problem) {
    throw BadInput(fmt::format("{}: {}", name, problem.what()));
  }
}

}  // namespace fleetpact
