#include "app/workbench/window/recorder.h"

#include "app/workbench/macros/macro_editor.h"
#include "app/workbench/theme/strings.h"
#include "core/folding/folding.h"
#include "core/macro/macro_text.h"

namespace gyxel {
namespace {

/// The ends of `part`. A by-product that nothing uses, such as the necks of a split, brings its step's main result.
std::set<Id> recordedResults(const Chain& chain, const std::set<Id>& part) {
    std::set<Id> results = endsOf(chain, part);
    for (const Id end : std::set(results)) {
        if (const Id step = chain.producerOf(end); part.contains(step))
            results.insert(chain.steps.at(step).outputs.front());
    }
    results.erase(Id::None);
    return results;
}

/// The titles of its first steps, as the macro's help.
std::string recordedHelp(const Document& document, const std::set<Id>& part) {
    constexpr qsizetype mostTitles = 8;
    QStringList titles;
    for (const Id step : document.chain().order()) {
        if (part.contains(step))
            titles << document.titleOf(step).simplified();
    }
    if (titles.isEmpty())
        return {};
    return (titles.mid(0, mostTitles).join(", ") + (titles.size() > mostTitles ? "…" : ".")).toStdString();
}

} // namespace

Recorder::Recorder(Document& document, QWidget& window)
    : QDockWidget(tr("Recording"), &window), document_(document), start_(document.snapshot()) {
    setObjectName("recording");
    setFeatures(DockWidgetMovable | DockWidgetFloatable);
    auto* text = new MacroEditor(document.registry());
    text->setReadOnly(true);
    setWidget(text);
    const auto follow = [this, text](const ChainChanged&) {
        const std::string recorded = recordedText();
        text->setText(recorded.empty() ? "gyxel 1\n# " + tr("Work as usual: each step appears here.") : toQt(recorded));
    };
    document.listen<ChainChanged>(this, follow);
    document.listen<WorkspaceReplaced>(this, [this, follow](const WorkspaceReplaced&) {
        start_ = document_.snapshot();
        follow({});
    });
    follow({});
}

std::string Recorder::recordedText() const {
    const Chain& chain = document_.chain();
    const std::set<Id> part = recordedPart(*start_, chain, document_.registry());
    if (part.empty())
        return {};
    try {
        Macro macro = fold(chain, part, recordedResults(chain, part), document_.registry()).macro;
        if (macro.help.empty())
            macro.help = recordedHelp(document_, part);
        return writeMacro(macro);
    } catch (const Error& error) {
        document_.announce(asSentence(error.what()));
        return {};
    }
}

} // namespace gyxel
