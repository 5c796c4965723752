#include "ui/policy_panel/policy_model.h"

#include "ui/common/text.h"

#include <QScopedValueRollback>

namespace cachescope {

namespace {

QString whereItFails(const Policy& policy, const Circumstances& circumstances)
{
    if (!policy.kind().make)
        return "not loaded";
    if (circumstances.playback.kind().playsCommands && policy.kind().needsTheFuture())
        return toQt(circumstances.playback.kind().unusableLabel);
    return circumstances.hasSizes ? "objects only" : "needs sizes";
}

} // namespace

PolicyModel::PolicyModel(Document& document, QObject* parent)
    : QAbstractTableModel(parent)
    , m_document(document)
{
    for (const Policy& policy : defaultPolicies())
        m_rows.push_back({policy});
}

void PolicyModel::listShownPolicies(const View& view)
{
    const View usual;
    for (int row = rowCount() - 1; row >= 0; --row) {
        const Policy& policy = m_rows.at(row).policy;
        if (view.shows(policy) || usual.shows(policy) || policy == m_unticked)
            continue;
        const QScopedValueRollback removing(m_isRemovingRows, true);
        beginRemoveRows({}, row, row);
        m_rows.erase(m_rows.begin() + row);
        endRemoveRows();
    }
    for (const Policy& policy : view.policies) {
        const auto at =
            std::find_if(m_rows.begin(), m_rows.end(), [&](const Row& row) { return row.policy >= policy; });
        if (at != m_rows.end() && at->policy == policy)
            continue;
        const auto index = static_cast<int>(at - m_rows.begin());
        beginInsertRows({}, index, index);
        m_rows.insert(at, {policy});
        endInsertRows();
    }
}

void PolicyModel::refresh(const Scene& scene)
{
    listShownPolicies(scene.view());
    const std::vector<PolicyRow> figures = policyRowsOf(scene);
    const int decimals = decimalsFor(figures);
    const PolicyPens pens(Theme::current(), scene.policies());
    for (std::size_t i = 0; i < m_rows.size(); ++i) {
        const Policy policy = m_rows[i].policy;
        Row row{policy, scene.view().shows(policy), scene.resolved().canUse(policy)};
        row.cells[0] = {toQt(policy.title()), {}, {}, toQt(policy.title() + ": " + policy.kind().explanation)};
        row.color = pens.color(policy);
        const auto found = std::find_if(figures.begin(), figures.end(), [&](const PolicyRow& other) {
            return other.policy == scene.resolved().asSimulated(policy);
        });
        for (std::size_t column = 1; column < row.cells.size() && found != figures.end(); ++column)
            row.cells[column] = policyCell(static_cast<PolicyColumn>(column), *found, scene, decimals);
        if (!row.isUsable) {
            row.cells[0].detail = toQt(policy.title() + ' ' + scene.resolved().circumstances.whyUnusable(policy) + '.');
            row.cells[static_cast<std::size_t>(scene.isComparison() ? PolicyColumn::HitAtA : PolicyColumn::MissesAtA)] =
                {whereItFails(policy, scene.resolved().circumstances), {}, {}, row.cells[0].detail};
        }
        if (std::exchange(m_rows[i], row) != row)
            emit dataChanged(index(static_cast<int>(i), 0), index(static_cast<int>(i), columnCount() - 1));
    }
    Cells headers;
    for (std::size_t column = 0; column < headers.size(); ++column)
        headers[column] = policyHeader(static_cast<PolicyColumn>(column), scene);
    if (std::exchange(m_headers, headers) != headers)
        emit headerDataChanged(Qt::Horizontal, 0, columnCount() - 1);
}

std::optional<Policy> PolicyModel::policyAt(const QModelIndex& index) const
{
    return index.isValid() ? std::optional(m_rows.at(index.data(RowRole).toInt()).policy) : std::nullopt;
}

int PolicyModel::rowCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(m_rows.size());
}

int PolicyModel::columnCount(const QModelIndex& parent) const
{
    return parent.isValid() ? 0 : static_cast<int>(PolicyColumn::Count);
}

QVariant PolicyModel::data(const QModelIndex& index, int role) const
{
    if (!index.isValid())
        return {};
    const Row& row = m_rows.at(index.row());
    const PolicyCell& cell = row.cells.at(index.column());
    const bool isName = index.column() == 0;
    switch (role) {
    case Qt::DisplayRole:
        return cell.text;
    case Qt::ToolTipRole:
        return plainToolTip(cell.detail);
    case Qt::AccessibleDescriptionRole:
        return cell.detail;
    case Qt::TextAlignmentRole:
        return static_cast<int>(Qt::AlignVCenter | (isName ? Qt::AlignLeft : Qt::AlignRight));
    case Qt::CheckStateRole:
        return isName ? QVariant(row.isShown ? Qt::Checked : Qt::Unchecked) : QVariant();
    case Qt::DecorationRole:
        return isName ? QVariant(row.color) : QVariant();
    case SortRole:
        return isName ? QVariant(cell.text) : QVariant(cell.value.value_or(-HUGE_VAL));
    case ValueRole:
        return cell.value ? QVariant(*cell.value) : QVariant();
    case BarRole:
        return cell.bar ? QVariant(*cell.bar) : QVariant();
    case ColorRole:
        return row.color;
    case RowRole:
        return index.row();
    case IsShownRole:
        return row.isShown && row.isUsable;
    default:
        return {};
    }
}

QVariant PolicyModel::headerData(int section, Qt::Orientation orientation, int role) const
{
    if (orientation != Qt::Horizontal || section < 0 || section >= columnCount())
        return {};
    if (role == Qt::TextAlignmentRole)
        return static_cast<int>(
            Qt::AlignVCenter | (section <= static_cast<int>(PolicyColumn::MissesAtA) ? Qt::AlignLeft : Qt::AlignRight));
    if (role == Qt::ToolTipRole)
        return plainToolTip(m_headers.at(section).detail);
    return role == Qt::DisplayRole ? QVariant(m_headers.at(section).text) : QVariant();
}

Qt::ItemFlags PolicyModel::flags(const QModelIndex& index) const
{
    if (!index.isValid() || !m_rows.at(index.row()).isUsable)
        return {};
    return Qt::ItemIsEnabled | Qt::ItemIsSelectable | (index.column() == 0 ? Qt::ItemIsUserCheckable : Qt::NoItemFlags);
}

bool PolicyModel::setData(const QModelIndex& index, const QVariant& value, int role)
{
    if (!index.isValid() || index.column() != 0 || role != Qt::CheckStateRole)
        return false;
    m_unticked = m_rows.at(index.row()).policy;
    m_document.editView([&, policy = *m_unticked](View& view) { view.setShown(policy, value.toInt() == Qt::Checked); });
    return true;
}

} // namespace cachescope
