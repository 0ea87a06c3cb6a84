#pragma once

#include <opencv2/core/utility.hpp>

#include <algorithm>
#include <vector>

namespace gyxel::distance {

/// The last few rows of a scan, aligned and with room on both sides, so that a vector kernel needs no special case
/// at either end of a row.
template <class T>
class RowRing {
public:
    /// How many samples a kernel may read or write beyond either end of a row.
    static constexpr int margin = 128;

    /// All rows and their margins start out as `outside`.
    RowRing(int rows, int width, T outside)
        : width_(width), outside_(outside), rows_(rows),
          samples_((cv::alignSize(width, margin) + 2 * margin) * rows + margin, outside) {
        for (int i = 0; i < rows; ++i)
            rows_[i] = cv::alignPtr(samples_.data(), 64) + margin + (cv::alignSize(width, margin) + 2 * margin) * i;
    }
    RowRing(const RowRing&) = delete;
    RowRing& operator=(const RowRing&) = delete;

    /// Makes the oldest row the newest, and returns it.
    T* advance() {
        std::rotate(rows_.begin(), rows_.end() - 1, rows_.end());
        return rows_.front();
    }
    /// 0 is the newest.
    T* row(int age = 0) const { return rows_[age]; }
    /// Undoes what a kernel wrote beyond the end of the newest row.
    void restoreMargin() { std::fill_n(rows_.front() + width_, margin, outside_); }

private:
    int width_;
    T outside_;
    std::vector<T*> rows_;
    std::vector<T> samples_;
};

} // namespace gyxel::distance
