#include "plugins/host/calls/outputs.h"

#include "core/base/encoding.h"
#include "core/base/error.h"
#include "plugins/host/process/printable.h"

#include <opencv2/core.hpp>

#include <algorithm>
#include <set>
#include <utility>

namespace gyxel {
namespace {

constexpr std::size_t maxSentences = 20;

[[noreturn]] void refuseOutput(const std::string& found, const Port& port) {
    throw Error("its output '" + port.name + "' is " + found + " but is declared as " + std::string(name(port.type)) +
                "; make the code and plugin.json agree");
}

/// Unlike an input, an output of 0 and 1 is taken for one label, not for a mask.
Image asLabels(const Image& image, const Port& port) {
    if (image.kind() == Kind::Colour || image.type() == SampleType::Float32)
        refuseOutput(image.kind() == Kind::Colour ? "in colour" : "of floats", port);
    std::vector<cv::Mat> pages = image.pages();
    for (cv::Mat& page : pages) {
        if (page.depth() != CV_32S) {
            const cv::Mat narrow = std::exchange(page, newPixels(page.size(), CV_32S));
            narrow.convertTo(page, CV_32S);
        }
    }
    return Image(Kind::Labels, std::move(pages)).withCalibration(image.calibration()).withAxes(image.axes());
}

void checkLabelsAreNotNegative(const Image& image, const Port& port) {
    for (const cv::Mat& page : image.pages()) {
        double least = 0;
        cv::minMaxLoc(page, &least);
        if (least < 0)
            throw Error("its output '" + port.name + "' holds negative labels; number objects from 1");
    }
}

void checkUtf8(std::string_view text) {
    for (; !text.empty(); text.remove_prefix(characterLength(text))) {
        if (characterLength(text) == 0)
            throw Error("its table holds text that is not UTF-8; convert it");
    }
}

} // namespace

Value asDeclared(const Value& value, const Port& port) {
    if (!canConnect(portTypeOf(value), port.type))
        refuseOutput(describe(value), port);
    const auto* given = as<Image>(value);
    if (!given)
        return value;
    if (port.type == PortType::Labels || (port.type == PortType::Image && given->kind() == Kind::Labels)) {
        Image labels = given->kind() == Kind::Labels ? *given : asLabels(*given, port);
        checkLabelsAreNotNegative(labels, port);
        return labels;
    }
    try {
        return *conform(share(value), port);
    } catch (const Error&) {
        refuseOutput(describe(value), port);
    }
}

Table checkedTable(std::vector<Column> columns) {
    std::set<std::string_view> names;
    for (const Column& column : columns) {
        checkUtf8(column.name);
        if (const auto* texts = std::get_if<Column::Texts>(&column.cells))
            std::ranges::for_each(*texts, checkUtf8);
        if (column.name.empty() || !names.insert(column.name).second)
            throw Error("a column of its table has an empty or repeated name; give each column its own name");
        if (column.size() != columns[0].size())
            throw Error("the columns '" + printableLine(columns[0].name) + "' and '" + printableLine(column.name) +
                        "' of its table differ in length; give every row a cell in each column");
    }
    return Table(std::move(columns));
}

Calibration withSpacingOf(Calibration own, const Calibration& inherited) {
    if (!own.pixelDepth && own.unit == inherited.unit)
        own.pixelDepth = inherited.pixelDepth;
    if (!own.frameInterval)
        own.frameInterval = inherited.frameInterval;
    return own;
}

void passNote(Call& call, std::string_view sentence) {
    if (call.diagnostics().notes.size() < maxSentences)
        call.note(printableLine(sentence));
}

void passWarning(Call& call, std::string_view sentence) {
    if (call.diagnostics().warnings.size() < maxSentences)
        call.warn(printableLine(sentence));
}

} // namespace gyxel
