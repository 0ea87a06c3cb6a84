#include "tests/app/cli/shell.h"

using namespace gyxel;
using namespace gyxel::test;

class RegionBatchTest : public QObject {
    Q_OBJECT

    /// Two noisy fields, each with two cells on the left and one on the right.
    static void fillPlate(const Shell& shell) {
        for (const int seed : {1, 2}) {
            cv::Mat field(128, 192, CV_8U);
            cv::RNG(seed).fill(field, cv::RNG::NORMAL, 30, 3);
            for (const cv::Point2d centre : {cv::Point2d(30, 40), {60, 90}, {150, 60}})
                cv::add(field, 120, field, discMask(field.size(), centre, 11));
            writeValue(shell.at("plate/" + std::to_string(seed) + ".tif"), Image::grey(field));
        }
    }

    static std::string cellsByFile(const Shell& shell, const std::string& results) {
        const Table cells = std::get<Table>(readValue(shell.at(results + "/cells.csv")).value);
        std::string files;
        for (std::size_t row = 0; row < cells.rowCount(); ++row)
            files += cells.column("file").text(row).front();
        return files;
    }

private slots:
    void oneFileServesAllImagesAndAFolderIsPairedByName() {
        const Shell shell;
        fillPlate(shell);
        GYXEL_EXITS(shell.run("gyxel-cli apply new_region 'points=0 0, 99 127' -o wells/1.roi && "
                              "gyxel-cli apply new_region 'points=100 0, 191 127' -o wells/2.json"),
                    0, "");
        GYXEL_EXITS(shell.run("gyxel-cli run count_cells plate/ region=wells/1.roi -o same"), 0, "");
        QCOMPARE(cellsByFile(shell, "same"), "1122");
        GYXEL_EXITS(shell.run("gyxel-cli run count_cells plate/ region=wells/ -o paired"), 0, "");
        QCOMPARE(cellsByFile(shell, "paired"), "112");
        QVERIFY(shell.run("gyxel-cli info wells/1.roi").out.contains(R"({"rectangle":1})"));
    }

    void regionsAreResultsOfABatch() {
        const Shell shell;
        writeValue(shell.at("in/a.png"), Image::mask(maskOf("#.#")));
        GYXEL_EXITS(shell.run("gyxel-cli run outline_regions in -o out"), 0, "");
        QCOMPARE(std::get<Regions>(readValue(shell.at("out/regions/a.geojson")).value).items.size(), 2U);
    }
};

GYXEL_SUITE(RegionBatchTest)
#include "region_batch_test.moc"
