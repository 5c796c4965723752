#pragma once

#include "engine/trace/import_preview.h"
#include "ui/panels/widgets.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialog>
#include <QStandardItemModel>

namespace cachescope {

/// Shows how a file would be read, and lets the user correct that. It deletes itself on closing.
class ImportDialog : public QDialog
{
public:
    ImportDialog(TraceSource source, ReadOptions options, QWidget* parent);
    ~ImportDialog() override;

    const ReadOptions& options() const { return m_options; }

private:
    struct RoleBox
    {
        const char* label;
        std::string ColumnChoices::*choice;
        Role detected;
        QComboBox* box = nullptr;
    };

    QLayout* makeLayoutControls();
    QLayout* makeRangeControls();
    void edit(const std::function<void(ReadOptions&)>& change);
    void show(const ImportPreview& preview);
    void showRoles(const ImportPreview& preview, int columns);
    void showAccesses(const ImportPreview& preview);

    TraceSource m_source;
    ReadOptions m_options;
    /// That of the latest preview; older ones are stopped and dropped.
    std::stop_source m_previewStop;
    QComboBox* m_format = nullptr;
    QComboBox* m_separator = nullptr;
    std::array<RoleBox, 4> m_roles;
    QStandardItemModel* m_rows;
    QStandardItemModel* m_accesses;
    QLabel* m_verdict;
    QPushButton* m_open = nullptr;
};

} // namespace cachescope
