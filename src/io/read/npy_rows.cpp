#include "io/read/npy_rows.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "io/read/cells.hpp"
#include "io/read/row_cells.hpp"
#include "support/job.hpp"

namespace ferrers {
namespace {

constexpr std::string_view npy_magic = "\x93NUMPY";

// NumPy itself stops at 10,000 bytes.
constexpr std::size_t longest_npy_header = std::size_t{64} * 1024;

// Past its last exact integer a float may have been rounded.
std::int64_t whole_value(u64 bits, std::size_t bytes, u64 row) {
  const StandardFloatMode mode;
  const double value = bytes == 8 ? std::bit_cast<double>(bits)
                                  : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
  if (std::abs(value) < (bytes == 8 ? 0x1p53 : 0x1p24) && value == std::floor(value)) {
    return static_cast<std::int64_t>(value);
  }
  refuse_line(row, "{} is not a whole number that a float holds exactly", value);
}

}  // namespace

bool starts_npy(LineReader& input) {
  return input.ahead(1) == npy_magic.substr(0, 1) && input.ahead(npy_magic.size()) == npy_magic;
}

std::string_view NpyRows::take_bytes(std::size_t count) {
  const std::string_view bytes = input_.ahead(count);
  if (bytes.size() < count) {
    if (row_ > 0) refuse_input("the NumPy file ends within row {} of {}", row_, rows_);
    refuse_input("the NumPy file ends {}",
                 rows_ > 0 ? "before its last column does" : "within its header");
  }
  input_.skip(count);
  return bytes;
}

NpyRows::NpyRows(LineReader& input, Form form, const Options& options)
    : input_(input), form_(form) {
  const char version = take_bytes(npy_magic.size() + 2)[npy_magic.size()];
  const u64 length = word_from_bytes(take_bytes(version == 1 ? 2 : 4), false);
  RowCells keys;
  RowCells values;
  if (version < 1 || version > 3 || length > longest_npy_header ||
      !split_object(take_bytes(length), keys, values)) {
    refuse_input("the header of the NumPy file cannot be read");
  }
  const auto field = [&](std::string_view key) {
    const auto at = std::ranges::find(keys, key, cell_content);
    if (at == keys.end()) refuse_input("the NumPy file has no {}", key);
    return cell_content(values[static_cast<std::size_t>(at - keys.begin())]);
  };
  const std::string_view type = field("descr");
  if (type.find_first_of("<>|") != 0 ||
      !is_one_of(type.substr(1), "u1 u2 u4 u8 i1 i2 i4 i8 f4 f8")) {
    refuse_input("the NumPy file holds the type {}; save it as integers", quote(type));
  }
  big_endian_ = type[0] == '>';
  kind_ = type[1];
  item_bytes_ = static_cast<std::size_t>(type[2] - '0');

  const RowCells shape = split_cells(without_brackets(field("shape")), ',');
  const std::size_t axes = filled_width(shape);
  if (axes != 1 && axes != 2) {
    refuse_input("the NumPy file has {} axes; save a vector or a matrix", axes);
  }
  rows_ = parse_part(shape[0], ',');
  width_ = axes == 2 ? parse_part(shape[1], ',') : 1;
  if (axes == 1 && form_ != Form::numbers) std::swap(rows_, width_);
  if (field("fortran_order") != "False" && rows_ > 1 && width_ > 1) {
    const u64 bytes = saturating_mul(saturating_mul(rows_, width_), item_bytes_);
    // A buffer that doubles needs up to three times its content.
    Job(options).require_memory(3.0 * static_cast<double>(bytes), "a matrix in Fortran order");
    columns_ = take_bytes(bytes);
  }
}

void NpyRows::append(u64 bits, u64 copies) {
  if (copies == 0 || (bits == 0 && form_ == Form::powers)) return;
  const auto spare = static_cast<int>(64 - 8 * item_bytes_);
  if (text_.size() > 1) text_ += ',';
  const fmt::format_int digits =
      kind_ == 'u'   ? fmt::format_int(bits)
      : kind_ == 'i' ? fmt::format_int(static_cast<std::int64_t>(bits << spare) >> spare)
                     : fmt::format_int(whole_value(bits, item_bytes_, row_));
  text_.append(digits.data(), digits.size());
  if (copies > 1) text_.append("^").append(fmt::format_int(copies).c_str());
  require_line_length(text_.size(), row_);
}

std::optional<Record> NpyRows::next() {
  if (row_ == rows_) {
    if (!input_.ahead(1).empty()) refuse_input("the NumPy file goes on after its last row");
    return std::nullopt;
  }
  ++row_;
  text_ = "[";
  u64 last = 0;
  u64 copies = 0;
  for (u64 column = 0; column < width_; ++column, ++copies) {
    const std::size_t place = (column * rows_ + row_ - 1) * item_bytes_;
    const u64 bits = word_from_bytes(
        columns_.empty() ? take_bytes(item_bytes_) : columns_.substr(place, item_bytes_),
        big_endian_);
    if (bits == last && form_ == Form::powers) continue;
    append(last, copies);
    last = bits;
    copies = 0;
  }
  append(last, copies);
  if (form_ == Form::numbers && width_ == 1)
    return Record{std::string_view(text_).substr(1), row_, true};
  return Record{text_ += ']', row_, true};
}

}  // namespace ferrers
