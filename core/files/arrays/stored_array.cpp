#include "core/files/arrays/stored_array.h"

#include "core/base/encoding.h"
#include "core/base/limits.h"
#include "core/base/parallel.h"
#include "core/base/text.h"
#include "core/files/arrays/header_text.h"
#include "core/files/atomic_file.h"
#include "core/files/bytes/deflate.h"
#include "core/files/bytes/inflater.h"

#include <cmath>
#include <ostream>

namespace gyxel {
namespace {

/// Turns the next numbers of `text` into `count` stored samples.
std::string samplesFromText(std::string_view text, std::int64_t count, SampleFormat format) {
    checkMemory(static_cast<double>(count) * format.bytes, "reading this text");
    std::string samples;
    for (std::int64_t i = 0; i < count; ++i) {
        const std::string word = lowerCase(takeWord(text, " \t\r\n\v\f,"));
        if (word.empty())
            refuseTruncated();
        const auto value = word.ends_with("nan")   ? NAN
                           : word.ends_with("inf") ? (word.starts_with('-') ? -HUGE_VAL : HUGE_VAL)
                                                   : parseReal(word);
        const auto bytes = value ? storedBytes(*value, format) : std::nullopt;
        if (!bytes)
            refuseDamaged("a sample is not a number of the stated type");
        samples += *bytes;
    }
    return samples;
}

class StoredArrayReader : public ImageReader {
public:
    StoredArrayReader(const InputFile& file, StoredArray array)
        : ImageReader(file), array_(std::move(array)), whole_(array_.dimensions), piece_(whole_) {
        diagnostics_ = array_.diagnostics;
        describeArray(whole_, array_.format, array_.series);
        array_.series.type = array_.rescale.typeFor(array_.format);
        if (array_.rescale != Rescale()) {
            diagnostics_.note(array_.rescale.describe());
            array_.series.isExact = !array_.series.isColour;
        }
        if (array_.skippedBytes < (array_.encoding == StoredArray::Encoding::Raw ? StoredArray::atEnd : 0))
            refuseUnsupported("a negative number of skipped bytes, other than -1 for raw data,");
        if (array_.dataFiles.empty())
            dataOf(file_.bytes);
        else
            findDataFiles();
        addSeries(array_.series);
    }

private:
    /// Each file holds one piece: the first dimensions whole, and an equal share of the next.
    void findDataFiles() {
        std::vector<ArrayDimension> piece = array_.dimensions;
        std::int64_t files = std::ssize(array_.dataFiles);
        for (auto dimension = piece.rbegin(); files > 1 && dimension != piece.rend(); ++dimension) {
            const std::int64_t parts = std::min(files, dimension->length);
            if (files % parts != 0 || dimension->length % parts != 0)
                break;
            dimension->length /= parts;
            files /= parts;
        }
        if (files != 1)
            refuseDamaged("the number of its data files does not fit its sizes");
        piece_ = ArrayShape(piece);
        for (const std::string& name : array_.dataFiles) {
            const auto path = findNamed(name);
            if (!path)
                throw Error("its data file '" + asUtf8(name.substr(0, 200)) +
                            "' is missing; copy it into the same folder");
            const std::uint64_t length = readableSize(*path);
            checkLength(length);
            if (holdsFurtherPlanes(length))
                diagnostics_.warn("The data file is longer than the header states, so its end was left out; check the "
                                  "sizes and the type in the header.");
            paths_.push_back(*path);
        }
    }

    std::uint64_t bytesOf(const ArrayShape& shape) const { return shape.sampleCount * array_.format.bytes; }

    void checkLength(std::uint64_t length) const {
        using enum StoredArray::Encoding;
        const std::uint64_t needed = array_.encoding == Text ? piece_.sampleCount : bytesOf(piece_);
        if (needed + std::max<std::int64_t>(array_.skippedBytes, 0) >
            (array_.encoding == Deflated ? maxInflatedSize(length) : length))
            refuseTruncated();
    }

    /// A header that was typed by hand may state too small a size or type.
    bool holdsFurtherPlanes(std::uint64_t length) const {
        return array_.encoding == StoredArray::Encoding::Raw && array_.skippedBytes >= 0 && array_.headerLines == 0 &&
               length - bytesOf(piece_) - array_.skippedBytes >= array_.headerBytes + bytesOf(planesOfPiece());
    }

    /// From the first sample on, or from the start of the deflated stream.
    std::string_view dataOf(std::string_view bytes) const {
        bytes.remove_prefix(ByteView{bytes}.slice(0, array_.headerBytes).size());
        for (std::int64_t line = 0; line < array_.headerLines && !bytes.empty(); ++line)
            takeLine(bytes);
        checkLength(bytes.size());
        if (array_.encoding == StoredArray::Encoding::Deflated)
            return bytes;
        return bytes.substr(array_.skippedBytes < 0 ? bytes.size() - bytesOf(piece_) : array_.skippedBytes);
    }

    /// Where the sample with this number lies in the image.
    ArrayIndex positionOf(std::int64_t sample) const {
        ArrayIndex position;
        for (const auto& [axis, length] : array_.dimensions) {
            position[axis] += sample % length;
            sample /= length;
        }
        return position;
    }

    /// The least part of a piece that holds whole planes.
    ArrayShape planesOfPiece() const {
        const std::int64_t slowest = std::max(piece_.steps[ArrayAxis::X], piece_.steps[ArrayAxis::Y]);
        std::vector<ArrayDimension> dimensions;
        for (const auto& [axis, length] : array_.dimensions) {
            if (length > 1 && piece_.steps[axis] <= slowest)
                dimensions.push_back({axis, piece_.lengths[axis]});
        }
        return ArrayShape(dimensions);
    }

    void inflatePiece(std::string_view stream, std::int64_t first, BoxPages& box) const {
        const ArrayShape planes = planesOfPiece();
        const auto isWanted = [&](std::int64_t at) { return box.meets(positionOf(first + at), planes); };
        std::int64_t end = piece_.sampleCount;
        while (end > 0 && !isWanted(end - planes.sampleCount))
            end -= planes.sampleCount;
        const std::uint64_t size = array_.skippedBytes + bytesOf(piece_);
        if (end == piece_.sampleCount && isWanted(0) && size < memoryBudget() / 8) {
            // Inflating all at once is much faster, but needs the memory.
            const cv::Mat buffer = newBuffer(size);
            if (inflateBytes(stream, buffer.data, size))
                return box.copyInParallel(positionOf(first), piece_,
                                          std::string_view(buffer.ptr<char>(), size).substr(array_.skippedBytes));
        }
        cv::Mat buffer = newBuffer(bytesOf(planes));
        Inflater inflater(stream);
        inflater.skip(array_.skippedBytes);
        for (std::int64_t at = 0; at < end; at += planes.sampleCount) {
            inflater.read(buffer.ptr<char>(), bytesOf(planes));
            box.copy(positionOf(first + at), planes, {buffer.ptr<char>(), bytesOf(planes)});
        }
        // The checksum follows the last sample.
        if (end == piece_.sampleCount && inflater.readSome(buffer.ptr<char>(), 1) != 0)
            refuseDamaged("it holds more samples than it states");
        if (end == piece_.sampleCount && !inflater.isComplete())
            refuseTruncated();
    }

    void readPiece(std::string_view bytes, std::int64_t first, BoxPages& box) const {
        const std::string_view data = dataOf(bytes);
        switch (array_.encoding) {
        case StoredArray::Encoding::Raw:
            return box.copyInParallel(positionOf(first), piece_, data);
        case StoredArray::Encoding::Deflated:
            return inflatePiece(data, first, box);
        case StoredArray::Encoding::Text:
            break;
        }
        box.copy(positionOf(first), piece_, samplesFromText(data, piece_.sampleCount, array_.format));
    }

    Image readPart(const ImagePart& part) override {
        BoxPages box(part, whole_, array_.format);
        if (paths_.empty())
            readPiece(file_.bytes, 0, box);
        for (std::int64_t i = 0; i < std::ssize(paths_); ++i) {
            if (!box.meets(positionOf(i * piece_.sampleCount), piece_))
                continue;
            const InputFile data = mapFile(paths_[i]);
            data.withPathInErrors([&] { readPiece(data.bytes, i * piece_.sampleCount, box); });
        }
        if (array_.rescale != Rescale())
            forEachIndex(0, static_cast<int>(box.pages().size()),
                         [&](int page) { array_.rescale.apply(box.pages()[page], series().front().type); });
        return std::move(box).toImage(series().front(), diagnostics_);
    }

    StoredArray array_;
    ArrayShape whole_;
    /// What one file holds.
    ArrayShape piece_;
    std::vector<std::filesystem::path> paths_;
};

} // namespace

std::unique_ptr<ImageReader> openStoredArray(const InputFile& file, StoredArray array) {
    return std::make_unique<StoredArrayReader>(file, std::move(array));
}

void writeRawPages(std::span<const cv::Mat> pages, std::ostream& file) {
    for (const cv::Mat& page : pages) {
        for (int y = 0; y < page.rows; ++y)
            file.write(page.ptr<char>(y), static_cast<std::streamsize>(page.cols * page.elemSize()));
    }
}

} // namespace gyxel
