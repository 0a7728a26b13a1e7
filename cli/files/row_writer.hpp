// Writes partitions that come one at a time in a row format.
#pragma once

#include <cstdint>
#include <cstdio>
#include <memory>
#include <optional>
#include "ferrers/writing.hpp"
#include "files/output.hpp"

namespace ferrers::cli {

class RowWriter {
 public:
  /// A NumPy file begins with its number of rows. If `rows` does not give it, they wait in a
  /// temporary file until `finish`.
  RowWriter(Output& output, const RowStyle& style, std::optional<std::uint64_t> rows,
            const Options& options);

  void write(const Partition& partition);

  [[nodiscard]] std::uint64_t rows() const { return rows_; }

  /// Call it after the last row, also when bad input cut the rows short.
  void finish();

 private:
  void write_header_once(std::uint64_t rows);

  struct FileCloser {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };

  Output& output_;
  RowStyle style_;
  std::optional<std::uint64_t> promised_rows_;
  Options options_;
  bool header_due_;
  std::uint64_t rows_ = 0;
  std::string row_;
  std::unique_ptr<std::FILE, FileCloser> waiting_;
};

}  // namespace ferrers::cli
