#include "core/review/report/report.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/sha256.h"
#include "core/base/text.h"
#include "core/files/atomic_file.h"
#include "core/files/tags/xml.h"
#include "core/review/preview.h"
#include "core/review/report/jpeg_address.h"
#include "core/review/report/methods.h"
#include "core/review/report/plots.h"
#include "core/review/report/style_sheet.h"
#include "core/summary/column_numbers.h"
#include "core/summary/quantity.h"

#include <fstream>
#include <span>

namespace gyxel {
namespace {

constexpr std::string_view reportStart = "<!DOCTYPE html><!-- Gyxel report of the manifest ";
constexpr std::size_t mostPictures = 1000;
constexpr std::size_t mostPlots = 24;

/// The first line of the report, or its start. Unset if there is no such file.
std::optional<std::string> startOfReport(const std::filesystem::path& folder) {
    std::error_code ignored;
    if (!exists(reportPath(folder), ignored))
        return std::nullopt;
    std::string start(reportStart.size() + 64, ' ');
    if (is_regular_file(reportPath(folder), ignored))
        std::ifstream(reportPath(folder)).read(start.data(), std::ssize(start));
    return start;
}

std::string currentStart(const std::filesystem::path& folder) {
    return std::string(reportStart) + sha256OfFile(folder / "manifest.json");
}

/// An element that holds plain text. Every text of the user's passes through here, or through `escapeXml`.
std::string element(const std::string& tag, std::string_view text) {
    return "<" + tag + ">" + escapeXml(text) + "</" + tag.substr(0, tag.find(' ')) + ">";
}

std::string concernWord(Concern concern) {
    constexpr std::array words{"Failed", "Warning", "Outlier", "", "Pending"};
    return words.at(static_cast<std::size_t>(concern));
}

std::string reasonsOf(const FileReview& file) {
    return file.concern == Concern::None
               ? ""
               : element("b", concernWord(file.concern) + ":") + " " + element("bdi", join(file.reasons, " "));
}

class ReportPage {
public:
    ReportPage(const BatchReview& review, Progress& progress)
        : review_(review), manifest_(review.manifest), pictures_(review.files.size()), hasCard_(review.files.size()) {
        const auto count = static_cast<int>(std::min(review.order.size(), mostPictures));
        MemoryGate gate;
        std::atomic<int> done = 0;
        forEachIndex(0, count, [&](int rank) {
            progress.report(static_cast<double>(done++) / count);
            const std::size_t file = review.order[rank];
            if (const cv::Mat picture = previewOf(review, file, rank < 100 ? 480 : 200, gate); !picture.empty())
                pictures_[file] = jpegAddress(picture);
        });
        for (int rank = 0; rank < count; ++rank)
            hasCard_[review.order[rank]] = true;
    }

    void write(std::ostream& out) const {
        const std::span<const std::size_t> order = review_.order;
        const std::size_t doubtful =
            review_.files.size() - review_.countOf(Concern::None) - review_.countOf(Concern::Pending);
        const std::string figures = plots();
        const std::string others = doubtful > 0 ? "Other files" : "Files";
        writeHead(out);
        out << "<nav>" << (doubtful > 0 ? "<a href='#doubtful'>Files that need a look</a>" : "")
            << (figures.empty() ? "" : "<a href='#plots'>Plots</a>")
            << (doubtful < order.size() ? element("a href='#files'", others) : "")
            << "<a href='#parameters'>Parameters</a><a href='#methods'>Methods</a></nav></header>\n<main>";
        if (doubtful > 0)
            writeFiles(out << "<h2 id='doubtful'>Files that need a look</h2>", order.first(doubtful), "cards doubtful");
        out << figures;
        if (doubtful < order.size())
            writeFiles(out << element("h2 id='files'", others), order.subspan(doubtful), "cards");
        writeParameters(out);
        out << "<h2 id='methods'>Methods</h2>" << element("p", methodsParagraph(review_)) << '\n';
        for (const auto& [id, text] : manifest_.macros)
            out << "<details>" << element("summary", "The macro " + id) << element("pre", text) << "</details>\n";
        out << "</main></body></html>\n";
    }

private:
    void writeHead(std::ostream& out) const {
        const std::string title = "Batch report: " + (review_.op ? review_.op->title : manifest_.operatorId);
        out << currentStart(manifest_.folder) << " -->\n<html lang='en'><head><meta charset='utf-8'>"
            << R"(<meta http-equiv="Content-Security-Policy" )"
            << R"(content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">)"
            << "<meta name='viewport' content='width=device-width, initial-scale=1'>" << element("title", title)
            << "<style>" << reportStyleSheet << "</style></head>\n<body><header>" << element("h1", title)
            << element("p class='lead'", review_.headline());
        for (const std::string& warning : review_.warnings)
            out << element("p class='alert'", warning);
    }

    void writeFiles(std::ostream& out, std::span<const std::size_t> files, const char* style) const {
        const auto cards = std::ranges::count_if(files, [&](std::size_t file) { return hasCard_[file]; });
        out << "<div class='" << style << "'>\n";
        for (const std::size_t index : files.first(cards)) {
            const FileReview& file = review_.files[index];
            out << "<article id='f" << std::to_string(index) << "' tabindex='0' class='" << concernWord(file.concern)
                << "'>";
            if (pictures_[index].empty())
                out << "<div class='blank'>No picture</div>";
            else
                out << "<img alt='' loading='lazy' src='" << pictures_[index] << "'>";
            out << "<div class='words'><h3>" << element("bdi", file.title) << "</h3>"
                << element("p class='muted'", file.summary) << "<p>" << reasonsOf(file) << "</p></div></article>\n";
        }
        out << "</div>\n";
        if (cards == std::ssize(files))
            return;
        out << "<p class='muted'>These files have no picture here, to keep the page small. The workbench shows them "
               "all.</p><table class='files'><tr><th>File</th><th>Result</th></tr>\n";
        for (const std::size_t index : files.subspan(cards)) {
            const FileReview& file = review_.files[index];
            out << "<tr class='" << concernWord(file.concern) << "'><td>" << element("bdi", file.title) << "</td><td>"
                << escapeXml(file.summary) << ' ' << reasonsOf(file) << "</td></tr>\n";
        }
        out << "</table>\n";
    }

    std::string plots() const {
        std::string figures;
        std::size_t count = 0;
        const auto add = [&](const std::string& title, const std::string& sweep, const std::string& remark,
                             const std::function<std::string()>& plot) {
            if (++count <= mostPlots)
                figures += "<figure><figcaption>" + escapeXml(title + (sweep.empty() ? "" : " (" + sweep + ")")) + " " +
                           element("span", remark) + "</figcaption>" + plot() + "</figure>\n";
        };
        for (const MeasureSeries& series : review_.measures) {
            const auto [least, most] = std::ranges::minmax(series.values);
            if (least < most || series.areCounts)
                add(series.name + (series.unit.empty() ? "" : ", " + series.unit), series.sweep,
                    "median " + roundedNumber(medianOfNumbers(series.values)),
                    [&] { return measurePlot(review_, series, hasCard_); });
        }
        for (const PooledSizes& sizes : review_.sizes) {
            if (!sizes.values.empty())
                add(sizes.name + " of all objects", sizes.sweep, "n = " + std::to_string(sizes.values.size()),
                    [&] { return sizePlot(sizes); });
        }
        if (count == 0)
            return {};
        return "<h2 id='plots'>Plots</h2><p class='muted'>Each dot is a file; for a stack it is the mean of the pages "
               "in its summary. The line is the median. With 5 files or more, one outside the band is an outlier: it "
               "differs from the median by more than 3.5 robust deviations, and by more than a quarter." +
               (count > mostPlots ? " Another " + std::to_string(count - mostPlots) + " plots are left out." : "") +
               "</p><div class='plots'>\n" + figures + "</div>\n";
    }

    void writeParameters(std::ostream& out) const {
        std::vector<Parameter> parameters = review_.op ? review_.op->parameters : std::vector<Parameter>();
        const auto addIfUnknown = [&](const auto& given) {
            if (std::ranges::count(parameters, given.first, &Parameter::name) == 0)
                parameters.push_back({.name = given.first});
        };
        std::ranges::for_each(manifest_.parameters, addIfUnknown);
        std::ranges::for_each(manifest_.sweeps, addIfUnknown);
        out << "<h2 id='parameters'>Parameters</h2>";
        if (parameters.empty()) {
            out << "<p class='muted'>It has none.</p>\n";
            return;
        }
        out << "<table><tr><th>Name</th><th>Value</th><th>Meaning</th></tr>\n";
        for (const Parameter& parameter : parameters) {
            const std::string found = foundValues(manifest_, parameter.name);
            out << "<tr>" << element("td", parameter.name)
                << element("td", givenValues(manifest_, parameter.name) + (found.empty() ? "" : " (" + found + ")"))
                << element("td class='muted'", parameter.help) << "</tr>\n";
        }
        out << "</table>\n";
    }

    const BatchReview& review_;
    const BatchManifest& manifest_;
    std::vector<std::string> pictures_;
    std::vector<bool> hasCard_;
};

} // namespace

std::filesystem::path reportPath(const std::filesystem::path& folder) {
    return folder / "report.html";
}

void refuseForeignReport(const std::filesystem::path& folder) {
    if (const auto start = startOfReport(folder); start && !start->starts_with(reportStart))
        throw UsageError(reportPath(folder).string() +
                         ": Gyxel did not write this file, and would replace it; move it, "
                         "or choose another folder for the results");
}

bool holdsOutdatedReport(const std::filesystem::path& folder) {
    const auto start = startOfReport(folder);
    return start && start->starts_with(reportStart) && *start != currentStart(folder);
}

void writeReport(const BatchReview& review, Progress& progress) {
    refuseForeignReport(review.manifest.folder);
    const ReportPage page(review, progress);
    writeAtomically(reportPath(review.manifest.folder), [&](std::ostream& out) { page.write(out); });
}

} // namespace gyxel
