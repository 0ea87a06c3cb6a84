#include "core/folding/embedding.h"
#include "core/folding/folding.h"
#include "core/macro/macro_operator.h"
#include "core/macro/macro_text.h"
#include "core/operator/invoke.h"
#include "core/workspace/icons.h"
#include "tests/core/chain/probes.h"
#include "tests/harness/suite.h"

using namespace gyxel;
using namespace gyxel::test;

class EmbeddingTest : public QObject {
    Q_OBJECT

    static std::string calling(const std::string& call) { return "gyxel 1\ninput a\nb = " + call + "\noutput b\n"; }

    /// What the operator makes of 0.
    static double sumOf(const Registry& registry, const std::string& id) {
        Progress progress;
        const Outcome outcome =
            gyxel::invoke(*registry.get(id), {share(Image::grey(numbersOf("0", CV_32S)))}, {}, progress);
        return sampleAt(std::get<Image>(*outcome.values[0]).pixels(), {});
    }

private slots:
    void pastedMacrosAndThoseAlreadyThereKeepTheirMeaning() {
        Probes probes;
        probes.registry.add(macroOperator("installed", readMacro(calling("plus(a, n=100)")), probes.registry));
        Workspace& chain = probes.chain;
        chain.macros = {
            {"inner", calling("plus(a, n=1)")}, {"outer", calling("inner(a)")}, {"same", calling("plus(a, n=7)")}};
        Workspace part;
        part.macros = chain.macros;
        part.macros["inner"] = calling("plus(a, n=2)");
        part.macros["installed"] = calling("plus(a, n=3)");
        const std::map<std::string, double> sums{{"outer", 2}, {"installed", 3}, {"same", 7}};
        for (const auto& entry : sums)
            part.add(ChainStep{.operatorId = entry.first, .name = entry.first});

        ChainOperators operators(probes.registry);
        operators.update(chain.macros);
        renameClashingMacros(part, chain, operators.registry());
        insert(chain, part, std::nullopt);
        QVERIFY(operators.update(chain.macros).empty());
        QCOMPARE(chain.steps.size(), 3U);
        for (const auto& [id, step] : chain.steps)
            QCOMPARE(sumOf(operators.registry(), step.operatorId), sums.at(step.name));
        QCOMPARE(sumOf(operators.registry(), "outer"), 1);
        QCOMPARE(sumOf(operators.registry(), "installed"), 100);
        QVERIFY(!chain.macros.contains("same_2"));
    }

    void anEditRenewsOnlyTheMacroAndItsCallers() {
        const Probes probes;
        std::map<std::string, std::string> macros{
            {"a", calling("b(a)")}, {"b", calling("plus(a)")}, {"c", calling("plus(a)")}};
        ChainOperators operators(probes.registry);
        operators.update(macros);
        const OperatorPtr untouched = operators.registry().get("c");
        macros["b"] = calling("plus(a, n=5)");
        operators.update(macros);
        QCOMPARE(sumOf(operators.registry(), "a"), 5);
        QCOMPARE(operators.registry().get("c"), untouched);
        macros["b"] = calling("a(a)");
        QCOMPARE(operators.update(macros).size(), 2U);
        QVERIFY(!operators.registry().find("a") && !operators.registry().find("b"));
    }

    void unfoldedLinesDoNotSeeTheStrokesOnAResult() {
        Probes probes;
        const Operator op = macroOperator(
            "twice", readMacro("gyxel 1\ninput a\nb = plus(a)\nc = plus(b)\noutput b, c\n"), probes.registry);
        Chain& chain = probes.chain;
        const Id step = addStep(chain, op, {probes.source(0)});
        const std::vector<Id> outputs = chain.steps.at(step).outputs;
        chain.data.at(outputs[0]).edits.emplace_back("plus", Arguments{{"n", std::int64_t{50}}});
        chain.steps.at(step).manual = true;
        unfold(chain, step, *macroOf(op));
        for (const Id ancestor : chain.ancestors(outputs[1]))
            QVERIFY(chain.data.at(ancestor).edits.empty());
        QCOMPARE(chain.data.at(outputs[0]).edits.size(), 1U);
        QVERIFY(probes.stepOf(outputs[1]).manual);
    }
};

GYXEL_SUITE(EmbeddingTest)
#include "embedding_test.moc"
