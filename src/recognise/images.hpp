// Families that are listed and ranked through a bijection with an easier one.
//
// The `ips` order of partitions is the `lex` order of their conjugates: the length is the
// conjugate's largest part, and more copies of a small part mean a smaller next column. That spares
// a family which conjugation keeps, such as the cores, a table for each length. Self-conjugate
// partitions also have the `lex` and `revlex` orders of their diagonals.
#pragma once

#include "list/row_source.hpp"
#include "query/query.hpp"
#include "rank/ranker.hpp"

namespace ferrers {

struct Image {
  const char* name;  ///< completes "rewritten ..."
  Query query;
  Order order;  ///< in which it has the members' own order
  Partition (*of_member)(const Partition&);
  Partition (*to_member)(const Partition&);

  /// `to_member` for a row, which zeros may follow, into empty runs.
  void (*append_member)(std::span<const Part>, std::vector<Run>&);
};

std::optional<Image> easier_image(const Query& query, Order order);

/// `rows` are those of the image, and must outlive the source.
std::unique_ptr<RowSource> source_through(const Image& image, const RowSourceFactory& rows,
                                          Order order, const RowEncoding& encoding, const Job& job);

/// `make` gives the ranker of the image, when one is first needed.
using MakeImageRanker = std::function<std::unique_ptr<Ranker>(const Image&, const Job&)>;
std::unique_ptr<Ranker> ranker_through(Image image, MakeImageRanker make);

}  // namespace ferrers
