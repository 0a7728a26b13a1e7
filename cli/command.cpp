#include "command.hpp"
#include "ferrers/text.hpp"

namespace ferrers::cli {

OptionSpecs join(std::initializer_list<OptionSpecs> groups) {
  OptionSpecs all;
  for (const OptionSpecs& group : groups) all.insert(all.end(), group.begin(), group.end());
  return all;
}

std::optional<std::string> Arguments::text(const std::string& name) const {
  if (!has(name)) return std::nullopt;
  return given_.at(name).front();
}

std::vector<std::string> Arguments::texts(const std::string& name) const {
  return has(name) ? given_.at(name) : std::vector<std::string>{};
}

std::optional<mpz_class> Arguments::number(const std::string& name) const {
  return parsed(name, parse_number);
}

std::optional<std::uint64_t> Arguments::word(const std::string& name) const {
  return parsed(name, parse_word);
}

void Arguments::forbid_both(const std::string& one, const std::string& other) const {
  if (has(one) && has(other))
    throw InputError("give either " + one + " or " + other + ", not both");
}

}  // namespace ferrers::cli
