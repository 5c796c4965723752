#pragma once

#include "ui/policy_panel/policy_columns.h"
#include "ui/state/document.h"

#include <QAbstractTableModel>

namespace cachescope {

/// A row for each default policy and each other one that is shown. Its check box shows or hides the policy.
class PolicyModel : public QAbstractTableModel
{
public:
    enum Role : std::uint16_t { SortRole = Qt::UserRole, ValueRole, BarRole, ColorRole, IsShownRole, RowRole };

    PolicyModel(Document& document, QObject* parent);

    void refresh(const Scene& scene);
    bool isRemovingRows() const { return m_isRemovingRows; }
    /// The index may be of a model that sorts or filters this one.
    std::optional<Policy> policyAt(const QModelIndex& index) const;

    int rowCount(const QModelIndex& parent = {}) const override;
    int columnCount(const QModelIndex& parent = {}) const override;
    QVariant data(const QModelIndex& index, int role) const override;
    QVariant headerData(int section, Qt::Orientation orientation, int role) const override;
    Qt::ItemFlags flags(const QModelIndex& index) const override;
    bool setData(const QModelIndex& index, const QVariant& value, int role) override;

private:
    using Cells = std::array<PolicyCell, static_cast<std::size_t>(PolicyColumn::Count)>;

    struct Row
    {
        Policy policy;
        bool isShown = false;
        bool isUsable = true;
        Cells cells = {};
        QColor color = {};

        bool operator==(const Row&) const = default;
    };

    void listShownPolicies(const View& view);

    Document& m_document;
    std::vector<Row> m_rows;
    Cells m_headers;
    bool m_isRemovingRows = false;
    /// The last one stays, so that a slip can be undone.
    std::optional<Policy> m_unticked;
};

} // namespace cachescope
