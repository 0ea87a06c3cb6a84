#include "app/workbench/batch/gallery_model.h"

#include "app/workbench/theme/strings.h"
#include "core/review/preview.h"

namespace gyxel {

QString concernTitle(Concern concern) {
    switch (concern) {
    case Concern::Failed:
        return GalleryModel::tr("Failed");
    case Concern::Warning:
        return GalleryModel::tr("Warning");
    case Concern::Outlier:
        return GalleryModel::tr("Outlier");
    case Concern::Pending:
        return GalleryModel::tr("Not run yet");
    case Concern::None:
        break;
    }
    return {};
}

QString reasonsText(const FileReview& file) {
    QStringList sentences;
    for (const std::string& reason : file.reasons)
        sentences << asSentence(reason);
    return sentences.join(' ');
}

void GalleryModel::show(BatchReviewPtr review, const QString& filter) {
    beginResetModel();
    if (review != review_) {
        tasks_.cancel();
        pictures_.clear();
    }
    review_ = std::move(review);
    wanted_.clear();
    shown_.clear();
    if (review_) {
        std::ranges::copy_if(review_->order, std::back_inserter(shown_), [&](std::size_t file) {
            return toQt(review_->files[file].title).contains(filter, Qt::CaseInsensitive);
        });
    }
    endResetModel();
}

QModelIndex GalleryModel::indexOf(std::size_t file) const {
    return index(static_cast<int>(std::ranges::find(shown_, file) - shown_.begin()));
}

std::optional<QImage> GalleryModel::pictureAt(const QModelIndex& index) {
    const std::size_t file = fileAt(index);
    if (const QImage* picture = pictures_.object(file))
        return *picture;
    constexpr std::size_t mostWanted = 120;
    std::erase(wanted_, file);
    wanted_.push_back(file);
    if (wanted_.size() > mostWanted)
        wanted_.pop_front();
    if (!tasks_.busy())
        makeNextPicture();
    return std::nullopt;
}

void GalleryModel::makeNextPicture() {
    std::erase_if(wanted_, [&](std::size_t file) { return pictures_.contains(file); });
    if (wanted_.empty())
        return;
    const std::size_t file = wanted_.front();
    const auto deliver = [this, file](const QImage& picture) {
        pictures_.insert(file, new QImage(picture));
        if (const QModelIndex at = indexOf(file); at.isValid())
            emit dataChanged(at, at, {Qt::DecorationRole});
        makeNextPicture();
    };
    const auto make = [deliver, file, review = review_](RunningTask&) -> Continuation {
        MemoryGate gate;
        const cv::Mat colours = previewOf(*review, file, 360, gate);
        const QImage view(colours.data, colours.cols, colours.rows, static_cast<qsizetype>(colours.step1()),
                          QImage::Format_RGB888);
        return [deliver, picture = view.convertToFormat(QImage::Format_RGB32)] { deliver(picture); };
    };
    tasks_.start(make, [deliver](const std::string&) { deliver({}); });
}

int GalleryModel::rowCount(const QModelIndex& parent) const {
    return parent.isValid() ? 0 : static_cast<int>(shown_.size());
}

QVariant GalleryModel::data(const QModelIndex& index, int role) const {
    const FileReview& file = review_->files[fileAt(index)];
    if (role == Qt::DisplayRole)
        return toQt(file.title);
    if (role != Qt::ToolTipRole && role != Qt::AccessibleTextRole)
        return {};
    QStringList lines{toQt(file.title), toQt(file.summary), concernTitle(file.concern), reasonsText(file)};
    lines.removeAll(QString());
    return role == Qt::ToolTipRole ? asPlainTip(lines.join('\n')) : lines.join('\n');
}

} // namespace gyxel
