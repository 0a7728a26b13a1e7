// Reading files: their partitions, one at a time, and the terms to guess from.
#include <nanobind/stl/unique_ptr.h>

#include <utility>

#include "bindings.hpp"
#include "ferrers/reading.hpp"

namespace ferrers::python {
namespace {

// The fields of ReadOptions, in their order.
using Layout = std::tuple<std::optional<std::string>, std::optional<std::string>,
                          std::optional<bool>, bool, nb::object>;

ReadOptions read_options_of(const Layout& layout) {
  return {std::get<0>(layout), std::get<1>(layout), std::get<2>(layout), std::get<3>(layout),
          [note = std::get<4>(layout)](std::string_view text) { note(text); }};
}

// It keeps the GIL, since it calls `read` for each block and makes an object of each row.
class FileReader {
 public:
  FileReader(nb::object read, const Layout& layout, const Resources& resources)
      : read_(std::move(read)),
        resources_(resources),
        reader_([this](std::span<char> buffer) { return fill(buffer); },
                OnlyEmptyLines::are_partitions, read_options_of(layout),
                {.max_memory = std::get<1>(resources)}) {}

  nb::object next(bool runs) {
    check_signals();
    const std::optional<Partition> partition = reader_.next();
    return partition ? from_partition(*partition, runs, resources_) : nb::none();
  }

  [[nodiscard]] nb::bytes label() const {
    const std::string text = reader_.label();
    return nb::bytes(text.data(), text.size());
  }

 private:
  std::size_t fill(std::span<char> buffer) {
    if (unread_.empty()) {
      check_signals();
      block_ = nb::cast<nb::bytes>(read_());
      unread_ = {block_.c_str(), block_.size()};
    }
    const std::size_t size = unread_.copy(buffer.data(), buffer.size());
    unread_.remove_prefix(size);
    return size;
  }

  nb::object read_;
  nb::bytes block_;
  std::string_view unread_;
  Resources resources_;
  PartitionReader reader_;
};

nb::list readings_of(const nb::bytes& bytes, const Layout& layout, const Resources& resources) {
  std::string_view rest(bytes.c_str(), bytes.size());
  const ByteSource source = [&](std::span<char> buffer) {
    const std::size_t size = rest.copy(buffer.data(), buffer.size());
    rest.remove_prefix(size);
    return size;
  };
  // The notes are kept until the GIL is held again.
  std::vector<std::string> notes;
  ReadOptions how = read_options_of(layout);
  const auto tell =
      std::exchange(how.note, [&](std::string_view text) { notes.emplace_back(text); });
  const auto work = [&](const Options& options) {
    return series_readings(read_terms(source, how, options));
  };
  nb::list readings;
  for (SeriesReading& reading : without_gil(resources, work)) {
    readings.append(
        nb::make_tuple(from_integers(std::move(reading.table), resources), reading.note));
  }
  for (const std::string& note : notes) tell(note);
  return readings;
}

}  // namespace

void bind_reading(nb::module_& module) {
  nb::class_<FileReader>(module, "FileReader")

      .def("next", &FileReader::next)
      .def("label", &FileReader::label);
  module.def("file_reader", [](nb::object read, const Layout& layout, const Resources& resources) {
    return std::make_unique<FileReader>(std::move(read), layout, resources);
  });
  module.def("series_readings", readings_of);
}

}  // namespace ferrers::python
