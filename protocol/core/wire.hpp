// Turns plain structs into msgpack and back. msgpack-cxx does the byte work in wire.cpp, so that its
// headers stay out of everybody else's.
//
// A struct takes part by listing its members once:
//
//   static auto fields(auto& self, auto&& visit) { return visit(self.tick, self.cell); }
//
// It travels as an array of them, or as the member itself if it has just one. A variant travels as
// [index, value], an empty optional as nil, and a map as an array of [key, value].
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

namespace fleetpact::wire {

/// Bytes that are not what the reader expected.
struct Malformed : std::runtime_error {
  using std::runtime_error::runtime_error;
};

inline constexpr std::size_t kMaxDepth = 32;

/// Appends msgpack values to a string.
class Writer {
 public:
  explicit Writer(std::string& bytes) : bytes_(bytes) {}

  void nil();
  void boolean(bool value);
  void integer(std::int64_t value);
  void natural(std::uint64_t value);
  void real(double value);
  void text(std::string_view value);
  void binary(std::string_view value);
  void array(std::size_t size);

 private:
  std::string& bytes_;
};

/// Hands out, in order, the parts of the first msgpack value in some bytes, which must outlive it.
/// Memory is proportional to the bytes given, whatever sizes they claim. Throws Malformed.
class Reader {
 public:
  /// In a `growing` format, a struct may have been written with fewer members, or with more at its end.
  explicit Reader(std::string_view bytes, bool growing = false);

  /// How many bytes the value takes.
  std::size_t length() const { return length_; }

  /// Consumes a nil if one is next.
  bool nil();
  bool boolean() { return take<bool>("a boolean"); }
  std::int64_t integer();
  std::uint64_t natural() { return take<std::uint64_t>("a natural number"); }
  double real();
  /// Text or binary.
  std::string_view text() { return take<std::string_view>("text"); }
  std::size_t array() { return take<Array>("an array").size; }
  bool is_at_array() const { return next_is<Array>(); }
  void array_of(std::size_t size);
  /// Starts a struct that has `known` members, and says how many were written.
  std::size_t members(std::size_t known);
  /// Passes over whole values.
  void skip(std::size_t values);

 private:
  struct Array {
    std::size_t size;
  };
  using Token =
      std::variant<std::monostate, bool, std::uint64_t, std::int64_t, double, std::string_view, Array>;
  struct Tokenizer;

  template <class T>
  bool next_is() const {
    return next_ < tokens_.size() && std::holds_alternative<T>(tokens_[next_]);
  }
  template <class T>
  T take(const char* what) {
    if (!next_is<T>()) throw Malformed(std::string("expected ") + what);
    return std::get<T>(tokens_[next_++]);
  }

  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  std::size_t length_ = 0;
  bool growing_;
};

/// Specialise this, with `write` and `read`, for a type that cannot list its fields.
template <class T>
struct Codec {
  static void write(Writer& out, const T& value) {
    T::fields(value, [&out]<class... Fields>(const Fields&... field) {
      if (sizeof...(field) != 1) out.array(sizeof...(field));
      (Codec<Fields>::write(out, field), ...);
    });
  }
  static void read(Reader& in, T& value) {
    T::fields(value, [&in]<class... Fields>(Fields&... field) {
      std::size_t left = sizeof...(field) == 1 ? 1 : in.members(sizeof...(field));
      ((left > 0 ? (--left, Codec<Fields>::read(in, field)) : void()), ...);
      if (left > 0) in.skip(left);
    });
  }
};

template <>
struct Codec<bool> {
  static void write(Writer& out, bool value) { out.boolean(value); }
  static void read(Reader& in, bool& value) { value = in.boolean(); }
};

template <>
struct Codec<double> {
  static void write(Writer& out, double value) { out.real(value); }
  static void read(Reader& in, double& value) { value = in.real(); }
};

template <>
struct Codec<std::string> {
  static void write(Writer& out, const std::string& value) { out.text(value); }
  static void read(Reader& in, std::string& value) { value = in.text(); }
};

template <std::integral T>
struct Codec<T> {
  static void write(Writer& out, T value) {
    if constexpr (std::is_signed_v<T>) {
      out.integer(value);
    } else {
      out.natural(value);
    }
  }
  static void read(Reader& in, T& value) {
    if constexpr (std::is_signed_v<T>) {
      value = narrow(in.integer());
    } else {
      value = narrow(in.natural());
    }
  }
  static T narrow(auto wide) {
    if (!std::in_range<T>(wide)) throw Malformed("a number is out of range");
    return static_cast<T>(wide);
  }
};

/// Any value of the underlying type is let through, so a reader must cope with one that has no name.
template <class T>
requires std::is_enum_v<T>
struct Codec<T> {
  using Number = std::underlying_type_t<T>;
  static void write(Writer& out, T value) { Codec<Number>::write(out, static_cast<Number>(value)); }
  static void read(Reader& in, T& value) {
    Number number{};
    Codec<Number>::read(in, number);
    value = static_cast<T>(number);
  }
};

template <class T>
struct Codec<std::optional<T>> {
  static void write(Writer& out, const std::optional<T>& value) {
    value ? Codec<T>::write(out, *value) : out.nil();
  }
  static void read(Reader& in, std::optional<T>& value) {
    in.nil() ? value.reset() : Codec<T>::read(in, value.emplace());
  }
};

template <class T>
struct Codec<std::vector<T>> {
  static void write(Writer& out, const std::vector<T>& items) {
    out.array(items.size());
    for (const T& item : items) Codec<T>::write(out, item);
  }
  static void read(Reader& in, std::vector<T>& items) {
    items.clear();
    for (std::size_t left = in.array(); left > 0; --left) Codec<T>::read(in, items.emplace_back());
  }
};

template <class Key, class Value, class Order>
struct Codec<std::map<Key, Value, Order>> {
  static void write(Writer& out, const std::map<Key, Value, Order>& entries) {
    out.array(entries.size());
    for (const auto& [key, value] : entries) {
      out.array(2);
      Codec<Key>::write(out, key);
      Codec<Value>::write(out, value);
    }
  }
  static void read(Reader& in, std::map<Key, Value, Order>& entries) {
    entries.clear();
    for (std::size_t left = in.array(); left > 0; --left) {
      in.array_of(2);
      Key key{};
      Codec<Key>::read(in, key);
      Codec<Value>::read(in, entries[key]);
    }
  }
};

template <class... Kinds>
struct Codec<std::variant<Kinds...>> {
  static void write(Writer& out, const std::variant<Kinds...>& value) {
    out.array(2);
    out.natural(value.index());
    std::visit([&out]<class Kind>(const Kind& held) { Codec<Kind>::write(out, held); }, value);
  }
  static void read(Reader& in, std::variant<Kinds...>& value) {
    in.array_of(2);
    const std::uint64_t kind = in.natural();
    if (kind >= sizeof...(Kinds)) throw Malformed("unknown kind of message");
    std::uint64_t at = 0;
    ((at++ == kind ? Codec<Kinds>::read(in, value.template emplace<Kinds>()) : void()), ...);
  }
};

template <class T>
std::string encode(const T& value) {
  std::string bytes;
  Writer out(bytes);
  Codec<T>::write(out, value);
  return bytes;
}

/// Throws Malformed unless `bytes` hold one T and nothing else.
template <class T>
T decode(std::string_view bytes) {
  Reader in(bytes);
  if (in.length() != bytes.size()) throw Malformed("bytes follow the message");
  T value{};
  Codec<T>::read(in, value);
  return value;
}

}  // namespace fleetpact::wire
