#include "recognise/images.hpp"

#include <algorithm>

#include "ferrers/shape.hpp"
#include "list/encode/path_encoder.hpp"
#include "recognise/diagonal.hpp"
#include "shape/diagonal_hooks.hpp"
#include "states/choice_source.hpp"
#include "support/lazy.hpp"

namespace ferrers {
namespace {

void append_conjugate(std::span<const Part> row, std::vector<Run>& runs) {
  for (std::size_t i = row.size(); i > 0; --i) {
    const Part next = i < row.size() ? row[i] : 0;
    if (row[i - 1] > next) runs.push_back({i, row[i - 1] - next});
  }
}

class ImageSource final : public RowSource {
 public:
  ImageSource(const Image& image, const RowSourceFactory& rows, Order order,
              const RowEncoding& encoding, const Job& job)
      : image_(image),
        source_(rows.open({.part_bytes = sizeof(Part)}, job)),
        buffer_(buffer_bytes, job),
        encoder_(encoding, false, order == Order::ips, job) {}

  void seek(const Partition& member) override {
    source_->seek(image_.of_member(member));
    row_ = buffer_.rows;
  }

  u64 skip(u64 rows) override {
    const u64 here = std::min(rows, buffer_.rows - row_);
    row_ += here;
    return here + source_->skip(rows - here);
  }

  void write(RowBuffer& out, u64 limit) override {
    for (; out.rows < limit; ++row_) {
      if (row_ == buffer_.rows) {
        buffer_.clear();
        row_ = 0;
        source_->write(buffer_, limit - out.rows);
        if (buffer_.rows == 0) break;
      }
      path_.clear();
      image_.append_member(
          {reinterpret_cast<const Part*>(buffer_.data()) + row_ * buffer_.width, buffer_.width},
          path_.runs);
      if (!encoder_.write_row(out, path_)) break;
    }
    encoder_.finish(out);
  }

 private:
  static constexpr std::size_t buffer_bytes = 16384;

  const Image& image_;
  std::unique_ptr<RowSource> source_;
  RowBuffer buffer_;
  u64 row_ = 0;
  states::RunStack path_;
  PathEncoder encoder_;
};

class ImageRanker final : public Ranker {
 public:
  ImageRanker(Image image, MakeImageRanker make)
      : image_(std::move(image)), make_(std::move(make)) {}

  [[nodiscard]] mpz_class count(const Job& job) const override { return inner(job)->count(job); }

  [[nodiscard]] mpz_class rank(const Partition& member, const Job& job) const override {
    return inner(job)->rank(image_.of_member(member), job);
  }

  [[nodiscard]] Partition unrank(const mpz_class& rank, const Job& job) const override {
    return image_.to_member(inner(job)->unrank(rank, job));
  }

  [[nodiscard]] std::vector<mpz_class> rank_all(std::span<const Partition> members,
                                                const Job& job) const override {
    std::vector<Partition> images(members.size());
    std::ranges::transform(members, images.begin(), image_.of_member);
    return inner(job)->rank_all(images, job);
  }

  [[nodiscard]] std::vector<Partition> unrank_all(std::span<const mpz_class> ranks,
                                                  const Job& job) const override {
    std::vector<Partition> members = inner(job)->unrank_all(ranks, job);
    std::ranges::transform(members, members.begin(), image_.to_member);
    return members;
  }

 private:
  [[nodiscard]] std::shared_ptr<const Ranker> inner(const Job& job) const {
    return inner_.get([&] { return make_(image_, job); });
  }

  Image image_;
  MakeImageRanker make_;
  Lazy<Ranker> inner_;
};

}  // namespace

std::optional<Image> easier_image(const Query& query, Order order) {
  if (auto diagonals = on_diagonals(query)) {
    return Image{"for the hooks on the diagonal",
                 std::move(*diagonals),
                 order == Order::ips ? Order::lex : order,
                 diagonal_of,
                 from_diagonal,
                 append_from_diagonal};
  }
  if (order != Order::ips || !query.only_hooks) return std::nullopt;
  return Image{"for the conjugates", query, Order::lex, conjugate, conjugate, append_conjugate};
}

std::unique_ptr<RowSource> source_through(const Image& image, const RowSourceFactory& rows,
                                          Order order, const RowEncoding& encoding,
                                          const Job& job) {
  return std::make_unique<ImageSource>(image, rows, order, encoding, job);
}

std::unique_ptr<Ranker> ranker_through(Image image, MakeImageRanker make) {
  return std::make_unique<ImageRanker>(std::move(image), std::move(make));
}

}  // namespace ferrers
