#include "protocol/core/wire.hpp"

#include <algorithm>
#include <msgpack/null_visitor.hpp>
#include <msgpack/pack.hpp>
#include <msgpack/unpack.hpp>

namespace fleetpact::wire {
namespace {

/// The stream that msgpack::packer writes to.
struct Appender {
  std::string& bytes;
  void write(const char* data, std::size_t size) {
    size == 1 ? bytes.push_back(*data) : void(bytes.append(data, size));
  }
};

void pack(std::string& bytes, auto write) {
  Appender stream{bytes};
  msgpack::packer<Appender> packer(stream);
  write(packer);
}

std::uint32_t length_of(std::size_t size) {
  if (!std::in_range<std::uint32_t>(size)) throw std::length_error("too long for msgpack");
  return static_cast<std::uint32_t>(size);
}

}  // namespace

void Writer::nil() {
  pack(bytes_, [](auto& packer) { packer.pack_nil(); });
}

void Writer::boolean(bool value) {
  pack(bytes_, [value](auto& packer) { value ? packer.pack_true() : packer.pack_false(); });
}

void Writer::integer(std::int64_t value) {
  pack(bytes_, [value](auto& packer) { packer.pack_int64(value); });
}

void Writer::natural(std::uint64_t value) {
  pack(bytes_, [value](auto& packer) { packer.pack_uint64(value); });
}

void Writer::real(double value) {
  // msgpack-cxx takes this one number for a std::uint64_t, which it overflows.
  using namespace std::string_view_literals;
  if (value == 0x1p64) return void(bytes_ += "\xcb\x43\xf0\0\0\0\0\0\0"sv);
  pack(bytes_, [value](auto& packer) { packer.pack_double(value); });
}

void Writer::text(std::string_view value) {
  const std::uint32_t size = length_of(value.size());
  pack(bytes_, [&](auto& packer) { packer.pack_str(size).pack_str_body(value.data(), size); });
}

void Writer::binary(std::string_view value) {
  const std::uint32_t size = length_of(value.size());
  pack(bytes_, [&](auto& packer) { packer.pack_bin(size).pack_bin_body(value.data(), size); });
}

void Writer::array(std::size_t size) {
  pack(bytes_, [size](auto& packer) { packer.pack_array(length_of(size)); });
}

/// Unlike msgpack::unpack, a visitor allocates nothing for the size that an array claims to have.
struct Reader::Tokenizer : msgpack::null_visitor {
  explicit Tokenizer(std::vector<Token>& into) : tokens(into) {}

  bool add(auto value) {
    tokens.emplace_back(value);
    return true;
  }
  bool visit_nil() { return add(std::monostate{}); }
  bool visit_boolean(bool value) { return add(value); }
  bool visit_positive_integer(std::uint64_t value) { return add(value); }
  bool visit_negative_integer(std::int64_t value) { return add(value); }
  bool visit_float32(float value) { return add(double{value}); }
  bool visit_float64(double value) { return add(value); }
  bool visit_str(const char* data, std::uint32_t size) { return add(std::string_view(data, size)); }
  bool visit_bin(const char* data, std::uint32_t size) { return add(std::string_view(data, size)); }
  static bool visit_ext(const char* /*data*/, std::uint32_t /*size*/) { return false; }
  static bool start_map(std::uint32_t /*size*/) { return false; }
  bool start_array(std::uint32_t size) { return ++depth <= kMaxDepth && add(Array{size}); }
  bool end_array() {
    --depth;
    return true;
  }

  std::vector<Token>& tokens;
  std::size_t depth = 0;
};

Reader::Reader(std::string_view bytes, bool growing) : growing_(growing) {
  // No token is shorter than a byte, so this spares most messages every reallocation.
  constexpr std::size_t kMostReserved = 1U << 14U;
  tokens_.reserve(std::min(bytes.size(), kMostReserved));
  Tokenizer tokenizer(tokens_);
  if (!msgpack::parse(bytes.data(), bytes.size(), length_, tokenizer)) {
    throw Malformed("not msgpack, cut short or nested too deeply");
  }
}

bool Reader::nil() {
  if (!next_is<std::monostate>()) return false;
  ++next_;
  return true;
}

std::int64_t Reader::integer() {
  return next_is<std::uint64_t>() ? Codec<std::int64_t>::narrow(natural())
                                  : take<std::int64_t>("a whole number");
}

double Reader::real() {
  // msgpack-cxx packs a whole double as an integer.
  if (next_is<std::uint64_t>()) return static_cast<double>(natural());
  return next_is<std::int64_t>() ? static_cast<double>(integer()) : take<double>("a number");
}

void Reader::array_of(std::size_t size) {
  if (array() != size) throw Malformed("an array has the wrong length");
}

std::size_t Reader::members(std::size_t known) {
  if (growing_) return array();
  array_of(known);
  return known;
}

void Reader::skip(std::size_t values) {
  for (; values > 0; --values) {
    if (next_is<Array>()) {
      values += array();
    } else if (next_++ >= tokens_.size()) {
      throw Malformed("expected a value");
    }
  }
}

}  // namespace fleetpact::wire
