#include "operators/morphology/convex/one_scan.h"
#include "operators/morphology/family.h"
#include "tests/harness/operators.h"
#include "tests/harness/pictures.h"
#include "tests/harness/suite.h"
#include "tests/reference/morphology.h"

#include <opencv2/imgproc.hpp>

using namespace gyxel;
using namespace gyxel::morphology;
using namespace gyxel::test;

class ConvexTest : public QObject {
    Q_OBJECT

    Operators ops_{morphology::declareOperators};
    Progress progress_;

    static cv::Mat minkowskiSum(const std::vector<std::string_view>& shapes) {
        cv::Mat sum = maskOf("#");
        for (const std::string_view shape : shapes) {
            const cv::Mat cells = maskOf(shape);
            cv::Mat grown = cv::Mat::zeros(sum.size() + cells.size() - cv::Size(1, 1), CV_8U);
            std::vector<cv::Point> points;
            cv::findNonZero(cells, points);
            for (const cv::Point point : points)
                grown(cv::Rect(point, sum.size())).setTo(255, sum);
            sum = grown;
        }
        return sum;
    }

    static Image normandsElement() { return Image::mask(minkowskiSum({".#./###", "#./##", "#./.#", "###/.#."})); }

    /// A box with its corners cut at random, cropped to what is left.
    static cv::Mat randomConvex(cv::RNG& random, int side) {
        cv::Mat1b cells(random.uniform(1, side), random.uniform(1, side));
        const cv::Point kept(random.uniform(0, cells.cols), random.uniform(0, cells.rows));
        std::array<int, 4> cuts{};
        std::ranges::generate(cuts, [&] { return random.uniform(0, side); });
        for (auto cell = cells.begin(); cell != cells.end(); ++cell) {
            const cv::Point p = cell.pos() - kept;
            *cell =
                p.x + p.y <= cuts[0] && -p.x - p.y <= cuts[1] && p.x - p.y <= cuts[2] && p.y - p.x <= cuts[3] ? 255 : 0;
        }
        return cells(cv::boundingRect(cells)).clone();
    }

    void compareWithErosion(const cv::Mat& mask, const cv::Mat& cells) {
        const Element element = Element::fromMask(cells);
        const DiscTables tables(decomposeConvex(element));
        const cv::Mat map = pseudoDistance(mask, tables, ScanForm::Sequential, progress_);
        GYXEL_SAME_VALUES(pseudoDistance(mask, tables, ScanForm::Vector, progress_), map);
        GYXEL_SAME_VALUES(erosionFromLevels(map, tables.top(), element),
                          reference::erosion(mask, cells, Border::Background));
    }

private slots:
    void tablesAreThosePublished() {
        const auto values = ops_.run("decompose_element", {normandsElement()});
        QVERIFY((std::get<Table>(values[0]).column("cells") ==
                 Column{"cells", Column::Texts{".#./###", "#./##", "#./.#", "###/.#."}}));
        const std::vector<Column> published{
            {"i1", Column::Integers{0, 0, 1, 2, 3, 3, 3}}, {"i2", Column::Integers{0, 0, 0, 1, 3, 4, 5}},
            {"i3", Column::Integers{0, 0, 0, 0, 0, 0, 5}}, {"i4", Column::Integers{0, 0, 0, 0, 0, 0, 5}},
            {"ir", Column::Integers{0, 1, 2, 3, 4, 4, 4}}, {"m1", Column::Integers{1, 2, 3, 6, 6, 6, 6}},
            {"m2", Column::Integers{2, 3, 3, 4, 5, 6, 6}}, {"m3", Column::Integers{5, 5, 5, 5, 5, 6, 6}},
            {"m4", Column::Integers{5, 5, 5, 5, 5, 6, 6}}, {"mr", Column::Integers{0, 1, 2, 3, 6, 6, 6}}};
        for (const Column& column : published)
            QVERIFY2(std::get<Table>(values[1]).column(column.name) == column, column.name.c_str());
    }

    void bothFormsGiveFigureFour() {
        const cv::Mat figure = numbersOf("0 1 2 0 0 0 1 0/1 2 3 3 0 1 2 3/1 2 3 4 4 2 3 3/1 2 3 4 5 5 3 4/"
                                         "1 2 3 4 5 5 5 4/0 0 1 2 3 6 5 5");
        for (const char* form : {"form=sequential", "form=vector"})
            GYXEL_SAME_VALUES(
                ops_.image("pseudo_distance", {Image::mask(figure != 0), normandsElement()}, form).pixels(), figure);
    }

    void theThirteenShapesDoNotDecomposeFurther() {
        QCOMPARE(xuShapes().size(), 13U);
        for (const XuShape& shape : xuShapes()) {
            const std::vector<XuShape> parts = decomposeConvex(Element::fromMask(maskOf(shape.cells)));
            QVERIFY(parts.size() == 1 && parts.front().name == shape.name);
        }
    }

    void everyDecompositionAddsUpToItsElement() {
        cv::RNG random(1);
        for (int i = 0; i < 3000; ++i) {
            const cv::Mat cells = randomConvex(random, 4 + i % 10);
            std::vector<std::string_view> parts;
            for (const XuShape& shape : decomposeConvex(Element::fromMask(cells)))
                parts.push_back(shape.cells);
            QCOMPARE(drawn(minkowskiSum(parts)), drawn(cells));
        }
    }

    void theTopLevelIsTheErosionInBothForms() {
        forEachVectorTarget([&](const char*) {
            cv::RNG random(2);
            for (int i = 0; i < 120; ++i)
                compareWithErosion(randomMask({20 + i, 30}, i % 2 ? 0.995 : 0.96, i), randomConvex(random, 3 + i % 18));
        });
    }

    void levelsGoBeyondAByte() {
        const cv::Mat mask = randomMask({400, 12}, 0.9995, 1);
        for (const int width : {253, 254, 300})
            compareWithErosion(mask, cv::Mat(3, width, CV_8U, 255));
    }

    void otherElementsAreSentToErode() {
        for (const char* cells : {"#.#", "#/./#", ".#./#.#/.#.", "###/#../#..", "#../..#"})
            GYXEL_REFUSES(ops_.run("decompose_element", {Image::mask(maskOf(cells))}), "erode");
    }
};

GYXEL_SUITE(ConvexTest)
#include "convex_test.moc"
