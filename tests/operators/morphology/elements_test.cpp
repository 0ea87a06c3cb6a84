#include "operators/distance/metrics/ball.h"
#include "operators/morphology/elements/element.h"
#include "tests/operators/morphology/small_images.h"

using namespace gyxel;
using namespace gyxel::morphology;
using namespace gyxel::test;

class ElementsTest : public QObject, SmallImages {
    Q_OBJECT

private slots:
    void shapesAreAsDefined() {
        QCOMPARE(drawn(Element::disc(0).toMask()), "#");
        QCOMPARE(drawn(Element::disc(2).toMask()), "..#../.###./#####/.###./..#..");
        QCOMPARE(drawn(Element::disc(std::sqrt(5)).toMask()), ".###./#####/#####/#####/.###.");
        QCOMPARE(drawn(Element::square(1).toMask()), "###/###/###");
        QCOMPARE(drawn(Element::diamond(1).toMask()), ".#./###/.#.");
        QCOMPARE(drawn(Element::octagon(2).toMask()), ".###./#####/#####/#####/.###.");
        QCOMPARE(drawn(Element::line(2, 0).toMask()), "#####");
        QCOMPARE(drawn(Element::line(1, 90).toMask()), "#/#/#");
        QCOMPARE(drawn(Element::line(1.5, 45).toMask()), "..#/.#./#..");
        QCOMPARE(drawn(Element::line(3, -20).toMask()), "##...../..###../.....##");
    }

    void ballsAreThoseOfTheirMetric() {
        for (const char* text : {"d4", "d8", "3-4", "5-7-11", "12-17-0-38", "squared", "oct-4-8", "3-5/4"}) {
            const Metric metric = Metric::parse(text);
            for (const double radius : {0.0, 1.0, 2.2, 17.0})
                GYXEL_SAME_VALUES(Element::ball(metric, radius).toMask(),
                                  distance::ballMask(metric, distance::ballValue(metric, radius)));
        }
        QCOMPARE(outcome("erode", {grey("5 3/9 4")}, "element=ball radius=10000"), "3 3/3 3");
    }

    void aDrawnElementHasItsOriginAfterTheMiddleOfAnEvenSide() {
        QCOMPARE(outcome("element", {}, "cells=#./.."), "#./..");
        QCOMPARE(outcome("dilate", {mask("..../..#."), ops_.image("element", {}, "cells=#./..")}), ".#../....");
        GYXEL_REFUSES(ops_.run("element", {}, "cells=#?"), "unknown symbol");
    }
};

GYXEL_SUITE(ElementsTest)
#include "elements_test.moc"
