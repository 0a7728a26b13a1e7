#include "files/row_writer.hpp"

#include <utility>

namespace ferrers::cli {

RowWriter::RowWriter(Output& output, const RowStyle& style, std::optional<std::uint64_t> rows,
                     const Options& options)
    : output_(output),
      style_(style),
      promised_rows_(rows),
      options_(options),
      header_due_(style.format == RowFormat::npy) {
  if (header_due_ && !rows) {
    waiting_.reset(std::tmpfile());
    if (!waiting_) throw system_failure("create", "a temporary file");
  }
}

void RowWriter::write_header_once(std::uint64_t rows) {
  if (std::exchange(header_due_, false))
    output_.write(npy_header(style_, static_cast<unsigned long>(rows)));
}

void RowWriter::write(const Partition& partition) {
  row_.clear();
  append_row(row_, partition, style_, options_);
  ++rows_;
  if (!waiting_) {
    write_header_once(promised_rows_.value_or(0));
    output_.write(row_);
  } else if (std::fwrite(row_.data(), 1, row_.size(), waiting_.get()) != row_.size()) {
    throw system_failure("write to", "a temporary file");
  }
}

void RowWriter::finish() {
  if (waiting_ && std::fseek(waiting_.get(), 0, SEEK_SET) != 0) {
    throw system_failure("write to", "a temporary file");
  }
  write_header_once(rows_);
  if (!waiting_) return;
  std::string chunk(std::size_t{1} << 16, '\0');
  while (const std::size_t size = std::fread(chunk.data(), 1, chunk.size(), waiting_.get())) {
    output_.write(std::string_view(chunk).substr(0, size));
  }
  if (std::ferror(waiting_.get()) != 0) throw system_failure("read", "a temporary file");
  waiting_.reset();
}

}  // namespace ferrers::cli
