#include "tests/harness/volumes.h"

#include "core/base/text.h"
#include "core/files/value_file.h"
#include "tests/harness/pictures.h"
#include "tests/harness/places.h"
#include "tests/reference/volume_noise.h"

#include <fstream>
#include <map>

namespace gyxel::test {
namespace {

Image stackedAsVolume(Kind kind, std::vector<cv::Mat> slices) {
    const auto depth = static_cast<int>(slices.size());
    return Image(kind, std::move(slices)).withAxes({.slices = depth, .isVolume = true});
}

/// The cells of each line of expected.csv. Only the last cell, which tells the source, may hold a comma.
const std::vector<std::vector<std::string>>& expectedLines() {
    static const std::vector<std::vector<std::string>> lines = [] {
        std::vector<std::vector<std::string>> read;
        std::ifstream file(dataFolder() / "volumes" / "expected.csv");
        for (std::string line; std::getline(file, line);)
            read.push_back(splitText(line, ','));
        return read;
    }();
    return lines;
}

/// The range of an axis in a region such as "z=100:300 y=100:300 x=100:300".
cv::Range rangeIn(const std::string& region, char axis, int length) {
    const std::size_t at = region.find(std::string{axis, '='});
    if (at == std::string::npos)
        return {0, length};
    return {std::stoi(region.substr(at + 2)), std::stoi(region.substr(region.find(':', at) + 1))};
}

cv::Mat phaseOf(const cv::Mat& slice, const std::string& phase) {
    static const std::map<std::string, int> comparisons{
        {"==", cv::CMP_EQ}, {"<", cv::CMP_LT}, {"<=", cv::CMP_LE}, {">", cv::CMP_GT}, {">=", cv::CMP_GE}};
    const std::vector<std::string> words = splitText(phase, ' ');
    cv::Mat mask;
    cv::compare(slice, std::stod(words.at(2)), mask, comparisons.at(words.at(1)));
    return mask;
}

} // namespace

Image volumeOf(Kind kind, int type, cv::Point3i size, const std::function<double(cv::Point3i)>& sample) {
    std::vector<cv::Mat> slices(size.z);
    cv::Mat1d values(size.y, size.x);
    for (int z = 0; z < size.z; ++z) {
        double* value = values[0];
        forEachVoxel({size.x, size.y, 1}, [&](cv::Point3i at) { *value++ = sample({at.x, at.y, z}); });
        values.convertTo(slices[z], type);
    }
    return stackedAsVolume(kind, std::move(slices));
}

Image maskVolume(cv::Point3i size, const std::function<bool(cv::Point3i)>& inside) {
    return volumeOf(Kind::Mask, CV_8U, size, [&](cv::Point3i at) { return inside(at) ? 255 : 0; });
}

Image randomVolume(cv::Point3i size, double density, int seed) {
    cv::RNG random(seed + 1);
    return maskVolume(size, [&](cv::Point3i) { return random.uniform(0.0, 1.0) < density; });
}

Image blobVolume(cv::Point3i size, double sigma, int seed) {
    const cv::Mat noise = reference::smoothedVolumeNoise(size, sigma, seed + 1);
    std::vector<cv::Mat> slices(size.z);
    for (int z = 0; z < size.z; ++z)
        slices[z] = noise.row(z).reshape(1, size.y) > 0;
    return stackedAsVolume(Kind::Mask, std::move(slices));
}

Image ballVolume(cv::Point3i size, cv::Point3d centre, double radius) {
    return rodVolume(size, centre, centre, radius);
}

Image rodVolume(cv::Point3i size, cv::Point3d from, cv::Point3d to, double radius) {
    const cv::Point3d axis = to - from;
    return maskVolume(size, [&](cv::Point3i at) {
        cv::Point3d offset = cv::Point3d(at) - from;
        if (from != to)
            offset -= axis * std::clamp(offset.dot(axis) / axis.dot(axis), 0.0, 1.0);
        return offset.dot(offset) <= radius * radius;
    });
}

Image torusVolume(cv::Point3i size, cv::Point3d centre, double circleRadius, double radius) {
    return maskVolume(size, [&](cv::Point3i at) {
        const cv::Point3d offset = cv::Point3d(at) - centre;
        return std::hypot(std::hypot(offset.x, offset.y) - circleRadius, offset.z) <= radius;
    });
}

Image withVoxelSize(const Image& volume, cv::Point3d voxel) {
    return volume.withCalibration({voxel.x, voxel.y, "µm", voxel.z, std::nullopt});
}

cv::Point3i sizeOf(const Image& volume) {
    return {volume.width(), volume.height(), volume.pageCount()};
}

double voxelAt(const Image& volume, cv::Point3i at) {
    return sampleAt(volume.pixels(at.z), {at.x, at.y});
}

void forEachVoxel(cv::Point3i size, const std::function<void(cv::Point3i)>& visit) {
    for (int z = 0; z < size.z; ++z) {
        for (int y = 0; y < size.y; ++y) {
            for (int x = 0; x < size.x; ++x)
                visit({x, y, z});
        }
    }
}

double sumOf(const Image& volume) {
    double sum = 0;
    for (const cv::Mat& slice : volume.pages())
        sum += cv::sum(slice)[0];
    return sum;
}

std::int64_t countOf(const Image& volume) {
    std::int64_t count = 0;
    for (const cv::Mat& slice : volume.pages())
        count += cv::countNonZero(slice);
    return count;
}

std::string firstDifference(const Image& actual, const Image& expected) {
    if (actual.pageCount() != expected.pageCount())
        return "the depths differ";
    for (int z = 0; z < actual.pageCount(); ++z) {
        if (const std::string difference = firstDifference(actual.pixels(z), expected.pixels(z)); !difference.empty())
            return "in slice " + std::to_string(z) + ", " + difference;
    }
    return {};
}

std::string firstDifference(const Image& actual, const std::vector<double>& expected, double tolerance) {
    if (std::ssize(expected) != std::int64_t{actual.size().area()} * actual.pageCount())
        return "the sizes differ";
    auto next = expected.begin();
    std::string difference;
    forEachVoxel(sizeOf(actual), [&](cv::Point3i at) {
        const double wanted = *next++;
        const double found = voxelAt(actual, at);
        if (difference.empty() && found != wanted && !(std::abs(found - wanted) <= tolerance * std::abs(wanted)))
            difference = "at (" + std::to_string(at.x) + ", " + std::to_string(at.y) + ", " + std::to_string(at.z) +
                         ") stands " + formatNumber(found) + ", not " + formatNumber(wanted);
    });
    return difference;
}

std::vector<ExpectedRow> expectedRows(std::string_view quantity) {
    std::vector<ExpectedRow> rows;
    for (const std::vector<std::string>& cells : expectedLines()) {
        if (cells.size() > 5 && cells[3] == quantity && cells[5].find("computed") <= 1)
            rows.push_back({cells[0], cells[1], cells[2], std::stod(cells[4])});
    }
    if (rows.empty())
        throw std::logic_error("expected.csv has no computed row for " + std::string(quantity));
    return rows;
}

std::optional<double> expectedValue(const ExpectedRow& row, std::string_view quantity) {
    for (const ExpectedRow& other : expectedRows(quantity)) {
        if (other.name() == row.name())
            return other.value;
    }
    return std::nullopt;
}

Image publicVolume(const std::string& file) {
    static std::map<std::string, Image> kept;
    if (!kept.contains(file)) {
        const Image stack = std::get<Image>(readValue(dataFolder() / "volumes" / file).value);
        kept.clear();
        kept.emplace(file, stack.withAxes({.slices = stack.pageCount(), .isVolume = true}));
    }
    return kept.at(file);
}

Image volumeFor(const ExpectedRow& row) {
    const Image whole = publicVolume(row.file);
    const cv::Range depths = rangeIn(row.region, 'z', whole.pageCount());
    std::vector<cv::Mat> slices;
    for (int z = depths.start; z < depths.end; ++z) {
        const cv::Mat part =
            whole.pixels(z)(rangeIn(row.region, 'y', whole.height()), rangeIn(row.region, 'x', whole.width()));
        slices.push_back(row.phase.empty() ? part.clone() : phaseOf(part, row.phase));
    }
    return stackedAsVolume(row.phase.empty() ? whole.kind() : Kind::Mask, std::move(slices));
}

} // namespace gyxel::test
