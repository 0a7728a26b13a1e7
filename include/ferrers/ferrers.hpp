// ferrers: count, list, rank, unrank and sample integer partitions, exactly.
#pragma once

#include "ferrers/arguments.hpp"
#include "ferrers/binary_rows.hpp"
#include "ferrers/counter.hpp"
#include "ferrers/errors.hpp"
#include "ferrers/expressions.hpp"
#include "ferrers/guess.hpp"
#include "ferrers/messages.hpp"
#include "ferrers/partition.hpp"
#include "ferrers/partitions.hpp"
#include "ferrers/pictures.hpp"
#include "ferrers/reading.hpp"
#include "ferrers/shape.hpp"
#include "ferrers/tables.hpp"
#include "ferrers/text.hpp"
#include "ferrers/writing.hpp"
