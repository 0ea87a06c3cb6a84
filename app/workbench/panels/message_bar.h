#pragma once

#include <QFrame>

#include <functional>

class QHBoxLayout;

namespace gyxel {

class Note;

/// A strip above the canvas for what the user must not miss. It blocks nothing, and stays until it is closed.
class MessageBar : public QFrame {
    Q_OBJECT

public:
    struct Choice {
        QString title;
        std::function<void()> act;
    };

    MessageBar();

    /// Messages that come together, as for a folder of files, are shown together.
    void showMessage(const QString& text, bool failure);
    void offer(const QString& text, const std::vector<Choice>& choices);
    void dismiss();

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    Note* text_;
    QHBoxLayout* choices_;
    QStringList lines_;
    qint64 lastShown_ = 0;
    bool failure_ = false;
};

} // namespace gyxel
