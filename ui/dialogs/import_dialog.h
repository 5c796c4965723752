#pragma once

#include "ui/dialogs/import_fields.h"
#include "ui/dialogs/role_header.h"

#include <QDialog>
#include <QListWidget>
#include <QStandardItemModel>

namespace cachescope {

/// Shows how a file would be read, and lets the user correct that. It deletes itself on closing.
class ImportDialog : public QDialog
{
public:
    /// `choices` are those that a first try at reading the file came back with.
    ImportDialog(TraceSource source, ReadOptions options, const std::vector<Choice>& choices, QWidget* parent);
    ~ImportDialog() override;

    /// The options to open the file with. They confirm any guess on display, so that the user is not asked about it
    /// again.
    ReadOptions options() const;

private:
    QWidget* makeMemberRow();
    QWidget* makeCandidateCard();
    QLayout* makePreviews();
    void offerMembers(const std::vector<Choice>& members);
    void offerCandidates();
    void edit(const std::function<void(ReadOptions&)>& change);
    void display(ImportPreview preview);
    void showRows();
    void showAccesses();
    void showVerdict(const QString& text, bool isReadable);

    TraceSource m_source;
    ReadOptions m_options;
    ImportPreview m_preview;
    /// Stops the latest preview. An edit stops the preview before, and its result is dropped.
    std::stop_source m_previewStop;
    std::stop_source m_listingStop;

    QComboBox* m_members;
    QWidget* m_memberRow = nullptr;
    QListWidget* m_candidates;
    QLabel* m_question;
    QWidget* m_candidateCard = nullptr;
    /// Each candidate in the list, as the options that it stands for.
    std::vector<ReadOptions> m_candidateOptions;
    ImportFields* m_fields;
    RoleHeader* m_roles = nullptr;
    QStandardItemModel* m_rows;
    QStandardItemModel* m_accesses;
    QLabel* m_verdict;
    QPushButton* m_open = nullptr;
};

} // namespace cachescope
