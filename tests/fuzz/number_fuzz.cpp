// Any text is refused, or is a number whose digits read back as itself.
#include <cstdint>
#include <cstdlib>

#include "ferrers/errors.hpp"
#include "ferrers/text.hpp"
#include "io/read/cells.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace ferrers;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  for (const auto parse : {parse_number, parse_cell, parse_rank}) {
    mpz_class value;
    try {
      value = parse(text);
    } catch (const InputError&) {
      continue;
    }
    if (parse_number(value.get_str()) != value) std::abort();
  }
  try {
    if (parse_size(text) == 0) std::abort();
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}
