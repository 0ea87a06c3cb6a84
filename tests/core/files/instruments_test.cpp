// Every image row of instruments/expected.csv, whose values come from independent readers.

#include "core/base/text.h"
#include "core/files/reader/image_format.h"
#include "core/files/tags/units.h"
#include "core/files/value_file.h"
#include "tests/harness/places.h"
#include "tests/harness/suite.h"

#include <QRegularExpression>
#include <opencv2/core.hpp>

using namespace gyxel;
using namespace gyxel::test;

class InstrumentsTest : public QObject {
    Q_OBJECT

    struct Row {
        const Table& table;
        std::size_t index;

        std::string text(const char* column) const { return table.find(column)->text(index); }
        std::optional<double> number(const char* column) const { return parseReal(text(column)); }
        double noted(const char* pattern, double fallback) const {
            const auto found = QRegularExpression(pattern).match(QString::fromStdString(text("note")));
            return found.hasMatch() ? found.captured(1).toDouble() : fallback;
        }
    };

    struct Differences {
        std::string text;

        void compare(const char* what, double found, double expected, double allowed = 0) {
            if (!(std::abs(found - expected) <= allowed))
                text += std::string(what) + " is " + formatNumber(found) + ", not " + formatNumber(expected) + ". ";
        }
    };

    static Table expected() { return std::get<Table>(readValue(dataFolder() / "instruments/expected.csv").value); }

    static void compareScale(const Row& row, const Calibration& scale, Differences& differences) {
        if (!row.number("pixel_x"))
            return differences.compare("hasScale", scale.hasScale(), false);
        const std::string unit = row.text("unit").empty() ? scale.unit : row.text("unit");
        for (const auto& [column, size] : {std::pair{"pixel_x", scale.pixelWidth},
                                           {"pixel_y", scale.pixelHeight},
                                           {"pixel_z", scale.pixelDepth.value_or(0)}}) {
            if (const auto stated = row.number(column))
                differences.compare(column, convertLength(size, scale.unit, unit).value_or(0), *stated,
                                    *stated * *row.number("tolerance"));
        }
    }

    /// OpenCV would add floats in single precision.
    static cv::Scalar sumsOf(const cv::Mat& pixels) {
        cv::Mat wide;
        pixels.convertTo(wide, CV_64F);
        return cv::sum(wide);
    }

    /// The table sums stored values. Gyxel applies the slope and intercept that the note states.
    static void compareSums(const Row& row, const Image& image, Differences& differences) {
        const double slope = row.noted("slope ([-0-9.]+)", 1);
        const double intercept = row.noted("(?:intercept|add) ([-0-9.]+)", 0);
        const double samples = *row.number("samples");
        const double perPage = image.size().area() * samples;
        const double pages = image.pageCount();
        double sum = 0;
        double orderSum = 0;
        for (int page = 0; page < image.pageCount(); ++page) {
            // Colour whose channels are equal is read as grey.
            const double pageSum = cv::sum(sumsOf(image.pixels(page)))[0] * samples / image.pixels().channels();
            sum += pageSum;
            orderSum += (page + 1) * pageSum;
        }
        const cv::Rect quarter(0, 0, image.width() / 2, image.height() / 2);
        const double relative = row.text("note").starts_with("JPEG tiles") ? 2e-3
                                : slope != 1                               ? 1e-6
                                : row.text("type").starts_with("float")    ? 1e-9
                                                                           : 0;
        const auto compare = [&](const char* column, double found, double count) {
            const double right = slope * *row.number(column) + intercept * count;
            differences.compare(column, found, right, relative * std::abs(right));
        };
        compare("sum", sum, perPage * pages);
        compare("order_sum", orderSum, perPage * pages * (pages + 1) / 2);
        compare("quarter_sum", sumsOf(image.pixels()(quarter))[0], quarter.area());
    }

private slots:
    void everyRowIsRead_data() {
        GYXEL_NEEDS_DATA();
        QTest::addColumn<int>("index");
        const Table table = expected();
        for (std::size_t i = 0; i < table.rowCount(); ++i) {
            if (const Row row{table, i}; row.number("size_x"))
                QTest::newRow(row.text("file").c_str()) << static_cast<int>(i);
        }
    }

    void everyRowIsRead() {
        QFETCH(int, index);
        const Table table = expected();
        const Row row{table, static_cast<std::size_t>(index)};
        const auto path = dataFolder() / "instruments" / row.text("file");
        std::optional<LoadedValue> loaded;
        const std::string refusal = refusalOf([&] { loaded = readValue(path); });
        QVERIFY2(loaded, refusal.c_str());
        const Image& image = std::get<Image>(loaded->value);
        const auto reader = openImage(mapFile(path));
        Differences differences;
        for (const auto& [column, found] : {std::pair{"series", static_cast<int>(reader->series().size())},
                                            {"size_x", image.width()},
                                            {"size_y", image.height()},
                                            {"size_z", image.axes().slices},
                                            {"channels", image.axes().channelCount()},
                                            {"times", image.axes().frames}})
            differences.compare(column, found, *row.number(column));
        compareScale(row, image.calibration(), differences);
        compareSums(row, image, differences);
        QVERIFY2(differences.text.empty(), differences.text.c_str());
        QVERIFY(reader->series().front().axes == image.axes());
        // A single channel needs no name.
        if (!row.text("channel_names").empty() && !image.channels().empty())
            QCOMPARE(join(image.channels(), "|"), row.text("channel_names"));
        QVERIFY(std::get<Image>(unpackValue(packValue(image))) == image);
    }
};

GYXEL_SUITE(InstrumentsTest)
#include "instruments_test.moc"
