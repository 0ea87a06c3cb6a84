#pragma once

#include "core/batch/batch.h"

#include <QWidget>

class QCheckBox;
class QFormLayout;
class QLineEdit;
class QSpinBox;

namespace gyxel {

class ParameterBox;
class PathField;

/// The fields that describe a batch.
class BatchForm : public QWidget {
    Q_OBJECT

public:
    explicit BatchForm(OperatorPtr op, QWidget* parent = nullptr);

    void setArguments(const Arguments& arguments);
    void setChainInputs(const std::vector<ValuePtr>& inputs);
    void proposeFolder(const QString& folder);

    /// Saves the inputs that come from the chain. Throws a `UsageError` that says what to fill in, or an `Error`.
    BatchRequest request() const;
    BatchOptions options() const;

private:
    struct Input {
        PathField* files;
        /// Takes `value` for all files.
        QCheckBox* fromChain;
        ValuePtr value;
    };

    void proposeResultFolder();

    OperatorPtr op_;
    QFormLayout* form_;
    std::vector<Input> inputs_;
    QCheckBox* volumes_;
    PathField* results_;
    QStringList proposedFolder_;
    ParameterBox* parameters_;
    QLineEdit* sweeps_;
    QSpinBox* jobs_;
    QCheckBox* resume_;
};

} // namespace gyxel
