#include "operators/geodesy/watershed/basin_flood.h"

#include "core/base/parallel.h"
#include "operators/common/levels.h"
#include "operators/common/progress_counter.h"
#include "operators/geodesy/flood/level_queue.h"
#include "operators/geodesy/watershed/open_pixels.h"

#include <atomic>
#include <bit>
#include <numeric>

namespace gyxel::geodesy {
namespace {

using Window = OpenPixels::Window;

/// The steps of one length, and the time that water takes for one.
struct StepKind {
    Window steps;
    unsigned time;
};

constexpr Window sides = 0b010'101'010;
constexpr Window corners = 0b101'000'101;
constexpr Window middle = 0b000'010'000;
constexpr std::array<StepKind, 2> stepsInPlane{{{sides, 5}, {corners, 7}}};
constexpr std::array<StepKind, 3> stepsInVolume{
    {{middle | sides << 9 | middle << 18, 3}, {sides | corners << 9 | sides << 18, 4}, {corners | corners << 18, 5}}};

/// Brings together the pixels of each stretch of indices that fits in the cache, and keeps their order within it.
void groupByPlace(std::vector<int>& pixels, int indexCount) {
    constexpr int stretch = 1 << 16;
    const std::size_t stretches = indexCount / stretch + 1;
    if (pixels.size() < 4 * stretches)
        return;
    std::vector<int> places(stretches + 1);
    for (const int p : pixels)
        ++places[p / stretch + 1];
    std::partial_sum(places.begin(), places.end(), places.begin());
    std::vector<int> grouped(pixels.size());
    for (const int p : pixels)
        grouped[places[p / stretch]++] = p;
    pixels.swap(grouped);
}

/// The flood runs on one thread, since the order of its pixels decides its ties, and it waits mostly for memory. So it
/// leaves the labels alone: it replaces the level of each pixel by the step that led there. The labels then follow
/// those steps on all threads. Only a plane under 4-connectivity needs its labels during the flood.
template <class Level>
class BasinFlood {
public:
    BasinFlood(const PaddedGrid& grid, Level* levels, std::int32_t* labels, Adjacency adjacency, Progress& progress)
        : grid_(grid), levels_(levels), labels_(labels), isVolume_(adjacency.isVolume()),
          labelsAtOnce_(!isVolume_ && adjacency.inPlane() == Connectivity::Four),
          kinds_(isVolume_ ? std::span(stepsInVolume).first(adjacency.longestStep()) : stepsInPlane),
          progress_(progress), counter_(progress, grid.size().area()), openBytes_(OpenPixels::bytesFor(grid)),
          open_(grid, openBytes_.data()) {
        for (int step = 0; step < std::ssize(offsets_); ++step)
            offsets_[step] = grid.voxelOffset({step % 3 - 1, step / 3 % 3 - 1, step / 9 - 1});
    }

    void run() {
        findOpenPixels();
        queueMarkers();
        while (boundary_.pop(waves_[0])) {
            groupByPlace(waves_[0], grid_.count());
            floodLevel();
        }
        labelBasins();
    }

private:
    /// How many flows are found before their levels are read.
    static constexpr std::size_t batch = 2048;
    /// How many pixels ahead memory is fetched.
    static constexpr std::size_t lead = 24;

    /// Water that reaches a pixel, by a step that is named by its bit in a `Window`.
    struct Flow {
        int to;
        int step;
    };

    static std::uint32_t rankOf(Level level) {
        return static_cast<std::uint32_t>(level) - static_cast<std::uint32_t>(std::numeric_limits<Level>::min());
    }

    /// Calls `action(first)` for the indices in groups of eight, on all threads. The last may reach into the slack.
    template <class Action>
    void forEachEight(const Action& action) {
        forEachBand((grid_.count() + 7) / 8, 1 << 14, progress_, [&](int begin, int end) {
            const Action own = action; // A copy that stores cannot alias.
            for (int group = begin; group < end; ++group)
                own(8 * group);
        });
    }

    void findOpenPixels() {
        forEachEight([this](int first) {
            unsigned bits = 0;
            HWY_UNROLL(8)
            for (int i = 0; i < 8; ++i)
                bits |= static_cast<unsigned>(labels_[first + i] == 0) << i;
            open_.setEight(first, bits);
        });
    }

    void queueMarkers() {
        const Window neighbours = labelsAtOnce_ ? sides : stepsFrom(0);
        for (int first = 0; first < grid_.count(); first += 8) {
            for (unsigned closed = ~open_.eight(first) & 255; closed != 0; closed &= closed - 1) {
                const int p = first + std::countr_zero(closed);
                if (labels_[p] != blocked && ((isVolume_ ? open_.inVolume(p) : open_.inPlane(p)) & neighbours) != 0)
                    boundary_.push(rankOf(levels_[p]), p);
            }
        }
    }

    /// The steps of this kind and of all longer ones.
    Window stepsFrom(std::size_t kind) const {
        return kind < kinds_.size() ? kinds_[kind].steps | stepsFrom(kind + 1) : 0;
    }

    /// Spreads the first wave over all that lies no higher, and queues the boundary around it.
    void floodLevel() {
        for (unsigned time = kinds_.front().time, lastWave = 0; time - lastWave <= kinds_.back().time; ++time) {
            std::vector<int>& reached = waves_[time % waves_.size()];
            for (std::size_t kind = 0; kind < kinds_.size(); ++kind) {
                std::vector<int>& wave = waves_[(time - kinds_[kind].time) % waves_.size()];
                if (wave.empty())
                    continue;
                if (isVolume_)
                    spreadInVolume(wave, kind, reached);
                else if (kind == 0)
                    spreadInPlane<sides>(wave, reached);
                else
                    spreadInPlane<corners>(wave, reached);
            }
            if (!reached.empty())
                lastWave = time;
        }
    }

    /// Only the pixels that still have an open diagonal neighbour stay in `wave`. No step branches on a pixel, since
    /// the processor could not predict it.
    template <Window Steps>
    void spreadInPlane(std::vector<int>& wave, std::vector<int>& reached) {
        constexpr bool isDiagonal = Steps == corners;
        constexpr std::array<int, 4> steps = isDiagonal ? std::array{0, 2, 6, 8} : std::array{1, 3, 5, 7};
        const bool turnsCorners = isDiagonal && labelsAtOnce_;
        const int stride = grid_.stride();
        OpenPixels bits = open_;
        int* const pixels = wave.data();
        Flow* const flows = flows_.data();
        std::size_t staying = 0;
        std::size_t count = 0;
        for (std::size_t i = 0, size = wave.size(); i < size; ++i) {
            bits.prefetchInPlane(pixels[std::min(i + lead, size - 1)]);
            const int p = pixels[i];
            const Window open = bits.inPlane(p);
            const Window taken = turnsCorners ? passableCorners(p, open & Steps) : open & Steps;
            bits.removeInPlane(p, taken);
            HWY_UNROLL(4)
            for (const int step : steps) {
                flows[count] = {p + (step / 3 - 1) * stride + step % 3 - 1, step};
                count += taken >> step & 1;
            }
            if constexpr (!isDiagonal) {
                pixels[staying] = p;
                staying += (open & corners) != 0 ? 1 : 0;
            }
            if (count >= batch)
                takeFlows(std::exchange(count, 0), reached);
        }
        takeFlows(count, reached);
        wave.resize(staying);
    }

    /// Only the voxels that still have an open neighbour farther away stay in `wave`.
    void spreadInVolume(std::vector<int>& wave, std::size_t kind, std::vector<int>& reached) {
        const Window farther = stepsFrom(kind + 1);
        std::size_t staying = 0;
        std::size_t count = 0;
        for (std::size_t i = 0, size = wave.size(); i < size; ++i) {
            for (const int slice : {-grid_.sliceStride(), 0, grid_.sliceStride()})
                open_.prefetchInPlane(wave[std::min(i + lead / 3, size - 1)] + slice);
            const int p = wave[i];
            const Window open = open_.inVolume(p);
            for (Window taken = open & kinds_[kind].steps; taken != 0; taken &= taken - 1) {
                const int step = std::countr_zero(taken);
                open_.remove(p + offsets_[step]);
                flows_[count++] = {p + offsets_[step], step};
            }
            wave[staying] = p;
            staying += (open & farther) != 0 ? 1 : 0;
            if (count >= batch)
                takeFlows(std::exchange(count, 0), reached);
        }
        takeFlows(count, reached);
        wave.resize(staying);
    }

    /// Under 4-connectivity, water turns a corner only past a pixel that it has flooded.
    Window passableCorners(int p, Window open) const {
        // Up, left, right, down.
        constexpr std::array<Window, 4> cornersBeside{0b000'000'101, 0b001'000'001, 0b100'000'100, 0b101'000'000};
        Window passable = 0;
        for (std::size_t side = 0; side < cornersBeside.size() && open != 0; ++side) {
            const int q = p + offsets_[2 * side + 1];
            if ((open & cornersBeside[side]) != 0 && labels_[q] == labels_[p] &&
                rankOf(levels_[q]) <= boundary_.level())
                passable |= cornersBeside[side];
        }
        return open & passable;
    }

    /// Adds the pixels of the first `count` flows to `reached`, or to the boundary if they lie higher.
    void takeFlows(std::size_t count, std::vector<int>& reached) {
        const std::span<const Flow> flows = std::span(flows_).first(count);
        Level* const levels = levels_;
        int* const lower = lower_.data();
        auto* const higher = higher_.data();
        const bool keepsLevels = labelsAtOnce_;
        for (const Flow flow : flows.first(std::min(lead, count)))
            hwy::Prefetch(levels + flow.to);
        if (labelsAtOnce_) {
            for (const auto [to, step] : flows)
                labels_[to] = labels_[to - offsets_[step]];
        }
        const std::uint32_t level = boundary_.level();
        std::size_t low = 0;
        std::size_t high = 0;
        for (std::size_t i = 0; i < count; ++i) {
            hwy::Prefetch(levels + flows[std::min(i + lead, count - 1)].to);
            const auto [to, step] = flows[i];
            const std::uint32_t rank = rankOf(levels[to]);
            if (!keepsLevels)
                levels[to] = static_cast<Level>(step);
            lower[low] = to;
            higher[high] = {rank, to};
            low += rank <= level ? 1 : 0;
            high += rank <= level ? 0 : 1;
        }
        counter_.step(count);
        reached.insert(reached.end(), lower, lower + low);
        for (const auto& [rank, pixel] : std::span(higher, high))
            boundary_.push(rank, pixel);
    }

    /// Walks back from each flooded pixel to one that has a label, and labels the way. Threads that meet write the
    /// same label.
    void labelBasins() {
        const auto labelAt = [labels = labels_](int p) { return std::atomic_ref(labels[p]); };
        const auto before = [offsets = offsets_, steps = levels_](int p) { return p - offsets[steps[p]]; };
        constexpr auto relaxed = std::memory_order_relaxed;
        forEachEight([labelAt, before, open = open_](int first) {
            for (unsigned closed = ~open.eight(first) & 255; closed != 0; closed &= closed - 1) {
                const int p = first + std::countr_zero(closed);
                int source = p;
                std::int32_t label = 0;
                while ((label = labelAt(source).load(relaxed)) == 0)
                    source = before(source);
                for (int q = p; q != source; q = before(q))
                    labelAt(q).store(label, relaxed);
                if (label == blocked)
                    labelAt(p).store(0, relaxed);
            }
        });
    }

    const PaddedGrid& grid_;
    Level* levels_;
    std::int32_t* labels_;
    bool isVolume_;
    bool labelsAtOnce_;
    std::span<const StepKind> kinds_;
    /// For each bit of a `Window`.
    std::array<int, 27> offsets_{};
    Progress& progress_;
    ProgressCounter counter_;
    std::vector<std::uint8_t> openBytes_;
    OpenPixels open_;
    LevelQueue<std::uint32_t> boundary_;
    /// The pixels flooded at each of the latest times.
    std::array<std::vector<int>, stepsInPlane.back().time + 1> waves_;
    /// Room for a batch, and for the flows of one more pixel.
    std::vector<Flow> flows_{batch + offsets_.size()};
    std::vector<int> lower_ = std::vector<int>(flows_.size());
    std::vector<std::pair<std::uint32_t, int>> higher_{flows_.size()};
};

} // namespace

void floodBasins(const PaddedGrid& grid, cv::Mat& levels, cv::Mat& labels, Adjacency adjacency, Progress& progress) {
    visitLevels(levels, [&]<class Level>(Level) {
        BasinFlood<Level>(grid, levels.ptr<Level>(), labels.ptr<std::int32_t>(), adjacency, progress).run();
    });
}

} // namespace gyxel::geodesy
