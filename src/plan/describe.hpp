// A way to do a job, as the lines of `--plan`.
#pragma once

#include "plan/offer.hpp"

namespace ferrers {

std::string describe(const Way& way, const Job& job);

}  // namespace ferrers
