// A family in the words of the command line.
#pragma once

#include <string>

#include "ferrers/partitions.hpp"

namespace ferrers::cli {

/// Such as "100 --length 20 --distinct --order ips". Resume files hold this text, so it must
/// stay the same for the same arguments.
std::string family_arguments(const Partitions& family);

}  // namespace ferrers::cli
