#include "core/files/value_file.h"
#include "operators/catalogue.h"
#include "operators/common/voxels.h"
#include "tests/harness/operators.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"
#include "tests/reference/measures.h"

using namespace gyxel;
using namespace gyxel::reference;
using namespace gyxel::test;

class NucleiVolumeTest : public QObject {
    Q_OBJECT

    struct KnownVolume {
        Image grey;
        Image labels;
    };

    /// Noisy balls of diameter 20 in a cube of 64: two that press together along each axis.
    static KnownVolume touchingBalls(int spacing) {
        const std::vector<cv::Point3d> centres{{13, 13, 13}, {31, 13, 13}, {13, 30, 50},
                                               {13, 48, 50}, {49, 48, 22}, {49, 48, 40}};
        const Extent extent{64, 64, 64 / spacing};
        Voxels grey = Voxels::uninitialised(extent, CV_32F);
        Voxels labels = Voxels::zeros(extent, CV_32S);
        cv::RNG random(spacing);
        for (std::int64_t index = 0; index < extent.count(); ++index) {
            const cv::Point3i at = extent.pointAt(index);
            const auto away = [&](cv::Point3d centre) {
                return cv::norm(centre - cv::Point3d(at.x, at.y, at.z * spacing));
            };
            const auto nearest = std::ranges::min_element(centres, {}, away);
            const double share = away(*nearest) / 10;
            labels.row<int>(at.y, at.z)[at.x] = share < 1 ? static_cast<int>(nearest - centres.begin()) + 1 : 0;
            grey.row<float>(at.y, at.z)[at.x] =
                static_cast<float>((share < 1 ? 1 - 0.3 * share * share : 0) + random.gaussian(0.08));
        }
        return {grey.toImage(Kind::Grey), labels.toImage(Kind::Labels)};
    }

    static cv::Mat tall(const Image& volume) {
        cv::Mat all;
        cv::vconcat(volume.pages(), all);
        all.convertTo(all, CV_32S);
        return all;
    }

    static double f1Of(const Image& labels, const Image& truth, double overlap) {
        ObjectMatches matches;
        matches.add(tall(labels), tall(truth), overlap);
        return matches.f1();
    }

    Outcome outcomeOf(const Image& volume) {
        Progress progress;
        return gyxel::invoke(*ops_.registry().get("find_nuclei"), {share(volume)}, {}, progress);
    }

    Operators ops_{registerBuiltInOperators};

private slots:
    void separatesNucleiAlongEveryAxis() {
        for (const auto& [spacing, isStated] : {std::pair(1, true), std::pair(3, true), std::pair(3, false)}) {
            const KnownVolume known = touchingBalls(spacing);
            const Outcome outcome =
                outcomeOf(isStated ? known.grey.withCalibration({0.5, 0.5, "µm", 0.5 * spacing}) : known.grey);
            const auto& labels = std::get<Image>(*outcome.values[0]);
            QVERIFY(labels.isVolume());
            QCOMPARE(f1Of(labels, known.labels, 0.7), 1.0);
            QVERIFY(outcome.diagnostics.warnings.empty());
            QCOMPARE(
                std::ranges::any_of(outcome.diagnostics.notes,
                                    [](const std::string& note) { return note.find("round") != std::string::npos; }),
                !isStated);
        }
    }

    void findsNothingInNoiseOrOutsideTheRegion() {
        for (const Extent extent : {Extent{48, 40, 30}, Extent{1, 1, 2}, Extent{90, 3, 2}}) {
            Voxels noise = Voxels::uninitialised(extent, CV_16U);
            cv::RNG random(4);
            for (int z = 0; z < extent.depth; ++z)
                random.fill(noise.slice(z), cv::RNG::NORMAL, 500, 20);
            QCOMPARE(cv::countNonZero(tall(ops_.image("find_nuclei", {noise.toImage(Kind::Grey)}))), 0);
        }
        cv::Mat left = cv::Mat::zeros(64, 64, CV_8U);
        left.colRange(0, 24) = 255;
        const cv::Mat labels = tall(ops_.image("find_nuclei", {touchingBalls(3).grey, Image::mask(left)}));
        QVERIFY(cv::countNonZero(labels) > 3000);
        QCOMPARE(cv::countNonZero(labels.colRange(24, 64)), 0);
    }

    /// The floor lies well below docs/figures.md.
    void staysAboveAFloorOnPublicVolumes() {
        GYXEL_NEEDS_DATA();
        const auto volumeAt = [&](const std::string& name) {
            return ops_.image("as_volume", {readValue(dataFolder() / "volumes" / name).value});
        };
        for (const auto& [name, floor] :
             {std::pair<std::string, double>("ovule_1135", 0.6), {"synthetic_nuclei", 0.5}}) {
            const Image labels = ops_.image("find_nuclei", {volumeAt(name + "_grey.tif")});
            QVERIFY2(f1Of(labels, volumeAt(name + "_labels.tif"), 0.5) > floor, name.c_str());
        }
    }
};

GYXEL_SUITE(NucleiVolumeTest)
#include "nuclei_volume_test.moc"
