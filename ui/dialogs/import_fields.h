#pragma once

#include "engine/reading/trace/import_preview.h"
#include "ui/common/widgets.h"

#include <QComboBox>
#include <QGridLayout>

namespace cachescope {

/// The import dialog's boxes for the format, the units and the part to read.
class ImportFields : public QWidget
{
    Q_OBJECT

public:
    using Edit = std::function<void(const std::function<void(ReadOptions&)>&)>;

    /// `edit` is given each change that the user makes.
    ImportFields(const ReadOptions& options, Edit edit);

    /// Shows the options. A box whose option is not set shows what was detected instead.
    void display(const ReadOptions& options, const ImportPreview& preview);

signals:
    void rejected(const QString& reason);

private:
    void addField(const QString& label, QWidget* field, int span = 1);
    void addLayoutBoxes();
    CheckedEdit* addText(const QString& label, const std::function<void(ReadOptions&, const std::string&)>& take);
    CheckedEdit* addSize(const QString& label, std::optional<Bytes> ReadOptions::*size);
    void addRangeBoxes(const ReadOptions& options);

    Edit m_edit;
    QGridLayout* m_grid;
    int m_cell = 0;
    QComboBox* m_format = nullptr;
    QComboBox* m_separator = nullptr;
    QComboBox* m_header = nullptr;
    CheckedEdit* m_addressUnit = nullptr;
    CheckedEdit* m_sizeUnit = nullptr;
    CheckedEdit* m_blockSize = nullptr;
};

} // namespace cachescope
