#include "operators/morphology/min_max/chord_tables.h"

#include <opencv2/core/utility.hpp>

#include <algorithm>
#include <array>
#include <bit>

namespace gyxel::morphology {
namespace {

constexpr int cacheLine = 64;
constexpr int stripBytes = 4096;
constexpr int batchRows = 8;

/// The level of the table whose windows are the longest that fit in `chord`.
int tableLevelOf(const Chord& chord) {
    return static_cast<int>(std::bit_width(static_cast<unsigned>(chord.length()))) - 1;
}

/// The tables of a batch of consecutive source rows, over one strip of columns.
class ChordTables {
public:
    ChordTables(const Element& element, const RowExtremum& combine, int stripWidth)
        : combine_(combine), bounds_(element.bounds()), firstEntry_(bounds_.height + 1) {
        for (const Chord& chord : element.chords())
            levels_ = std::max(levels_, tableLevelOf(chord) + 1);
        // An odd number of cache lines keeps the tables out of one another's cache sets.
        pitch_ = ((stripWidth + bounds_.width) * combine.sampleBytes() / cacheLine + 1) * cacheLine | cacheLine;
        storage_.resize(batchRows * levels_ * pitch_ + cacheLine);
        tables_ = cv::alignPtr(storage_.data(), cacheLine);

        for (const Chord& chord : element.chords()) {
            const int level = tableLevelOf(chord);
            const auto addEntry = [&](int x) {
                entries_.push_back(level * pitch_ + (x - bounds_.x) * combine.sampleBytes());
                ++firstEntry_[chord.y - bounds_.y + 1];
            };
            addEntry(chord.left);
            if (chord.length() > 1 << level)
                addEntry(chord.right + 1 - (1 << level));
        }
        for (std::size_t row = 1; row < firstEntry_.size(); ++row)
            firstEntry_[row] += firstEntry_[row - 1];
    }

    /// Fills the tables for the source's `rows`, as far as the target's `columns` need them.
    void tabulate(const Patch& source, cv::Range rows, cv::Range columns) {
        rows_ = rows;
        for (int y = rows.start; y < rows.end; ++y) {
            std::uint8_t* table = tablesOf(y);
            int samples = columns.size() + bounds_.width - 1;
            combine_.load(table, source, {columns.start + bounds_.x, y}, samples);
            for (int half = 1; half < 1 << (levels_ - 1); half *= 2, table += pitch_) {
                samples -= half;
                combine_(table + pitch_,
                         std::array<const std::uint8_t*, 2>{table, table + half * combine_.sampleBytes()}, samples);
            }
        }
    }

    /// Appends the entries that the target's row `y` takes from this batch.
    void gather(int y, std::vector<const std::uint8_t*>& found) const {
        const int top = y + bounds_.y;
        for (int row = std::max(rows_.start, top); row < std::min(rows_.end, top + bounds_.height); ++row) {
            const std::uint8_t* tables = tablesOf(row);
            for (int i = firstEntry_[row - top]; i < firstEntry_[row - top + 1]; ++i)
                found.push_back(tables + entries_[i]);
        }
    }

private:
    std::uint8_t* tablesOf(int y) const { return tables_ + (y - rows_.start) * pitch_ * levels_; }

    const RowExtremum& combine_;
    cv::Rect bounds_;
    int levels_ = 1;
    std::ptrdiff_t pitch_ = 0;
    std::vector<std::uint8_t> storage_;
    std::uint8_t* tables_ = nullptr;
    /// Offsets within the tables of one row, grouped by the element's rows.
    std::vector<std::ptrdiff_t> entries_;
    std::vector<int> firstEntry_;
    cv::Range rows_;
};

} // namespace

void combineChords(const Patch& source, const Element& element, const RowExtremum& combine, Patch& target,
                   const Progress& progress) {
    if (element.empty())
        return;
    const cv::Rect bounds = element.bounds();
    const cv::Rect area(target.corner, target.samples.size());
    const int stripWidth =
        std::min(area.width, std::max(stripBytes / static_cast<int>(combine.sampleBytes()), 2 * bounds.width));
    const int firstRow = std::max(area.y + bounds.y, source.corner.y);
    const int endRow = std::min(area.br().y + bounds.br().y - 1, source.corner.y + source.samples.rows);

    ChordTables tables(element, combine, stripWidth);
    std::vector<const std::uint8_t*> rows;
    for (int x = area.x; x < area.br().x; x += stripWidth) {
        const cv::Range columns(x, std::min(x + stripWidth, area.br().x));
        for (int row = firstRow; row < endRow; row += batchRows) {
            const cv::Range batch(row, std::min(row + batchRows, endRow));
            tables.tabulate(source, batch, columns);
            const int end = std::min(batch.end - bounds.y, area.br().y);
            for (int y = std::max(batch.start - bounds.br().y + 1, area.y); y < end; ++y) {
                progress.check();
                std::uint8_t* out = target.samples.ptr(y - area.y) + (x - area.x) * combine.sampleBytes();
                rows.assign(1, out);
                tables.gather(y, rows);
                if (rows.size() > 1)
                    combine(out, rows, columns.size());
            }
        }
    }
}

} // namespace gyxel::morphology
