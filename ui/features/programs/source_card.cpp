#include "ui/features/programs/source_card.h"

#include "engine/core/humanize.h"
#include "engine/features/programs/processor/paths.h"
#include "engine/features/programs/source_text.h"
#include "ui/common/background.h"
#include "ui/features/programs/miss_tables.h"

#include <QFontDatabase>
#include <QHeaderView>

namespace cachescope {

class SourceModel : public QAbstractTableModel
{
public:
    enum Column : std::uint8_t { Misses, Number, Text, Columns };

    using QAbstractTableModel::QAbstractTableModel;

    const SourceCounts& counts() const { return m_counts; }
    std::uint64_t mostMisses() const { return m_mostMisses; }

    void setText(std::shared_ptr<const SourceText> text)
    {
        if (text && m_text && text->lines == m_text->lines)
            return;
        beginResetModel();
        m_text = std::move(text);
        endResetModel();
    }

    void setCounts(SourceCounts counts)
    {
        m_counts = std::move(counts);
        m_mostMisses = 0;
        for (const auto& [line, entry] : m_counts.byLine)
            m_mostMisses = std::max(m_mostMisses, entry.second.misses());
        if (rowCount({}) > 0)
            emit dataChanged(index(0, Misses), index(rowCount({}) - 1, Misses));
    }

    int rowCount(const QModelIndex& parent) const override
    {
        return parent.isValid() || !m_text ? 0 : static_cast<int>(m_text->lines.size());
    }

    int columnCount(const QModelIndex& parent) const override { return parent.isValid() ? 0 : int{Columns}; }

    QVariant headerData(int section, Qt::Orientation orientation, int role) const override
    {
        return orientation == Qt::Horizontal && role == Qt::DisplayRole
                   ? std::to_array({"Misses", "Line", "Text"}).at(section)
                   : QVariant();
    }

    QVariant data(const QModelIndex& index, int role) const override
    {
        if (index.column() == Text)
            return role == Qt::DisplayRole ? toQt(m_text->lines[index.row()]) : QVariant();
        if (role == Qt::TextAlignmentRole)
            return (Qt::AlignRight | Qt::AlignVCenter).toInt();
        const Theme& theme = Theme::current();
        if (index.column() == Number)
            return role == Qt::DisplayRole ? index.row() + 1
                                           : (role == Qt::ForegroundRole ? theme.mutedText : QVariant());
        const auto found = m_counts.byLine.find(index.row() + 1);
        if (found == m_counts.byLine.end())
            return {};
        const MissCounts& counts = found->second.second;
        if (role == Qt::BackgroundRole)
            return blend(theme.surface, theme.miss, 0.6 * std::sqrt(MissCounts::ratio(counts.misses(), m_mostMisses)));
        if (role == Qt::ToolTipRole)
            return toQt(counted(counts.references, "reference")) + ": " + ClassBars{{counts}}.description();
        return role == Qt::DisplayRole ? toQt(groupedDigits(counts.misses())) : QVariant();
    }

private:
    std::shared_ptr<const SourceText> m_text;
    SourceCounts m_counts;
    std::uint64_t m_mostMisses = 0;
};

SourceCard::SourceCard()
    : m_title(new ElidedLabel("title"))
    , m_remark(named(plainLabel({}, "muted"), "About the source"))
    , m_table(makeTable("Source"))
    , m_model(new SourceModel(this))
{
    setProperty("role", "card");
    m_remark->setWordWrap(true);
    m_remark->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    m_table->setSortingEnabled(false);
    m_table->setModel(m_model);
    QFont code = QFontDatabase::systemFont(QFontDatabase::FixedFont);
    code.setPointSizeF(font().pointSizeF());
    m_table->setFont(code);
    m_table->horizontalHeader()->hide();
    m_table->horizontalHeader()->setStretchLastSection(true);
    m_table->verticalHeader()->setDefaultSectionSize(m_table->fontMetrics().height() + 2);
    m_table->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 7, 6, 4);
    column->setSpacing(3);
    column->addWidget(m_title);
    column->addWidget(m_remark);
    column->addWidget(m_table, 1);
    const auto choose = [this](const QModelIndex& index) {
        const auto& lines = m_model->counts().byLine;
        if (const auto found = lines.find(index.row() + 1); found != lines.end())
            emit lineChosen(Culprit(found->second.first));
    };
    connect(m_table, &QTableView::clicked, this, choose);
    connect(m_table, &QTableView::activated, this, choose);
}

void SourceCard::clear()
{
    m_read = {};
    ++m_reads;
    m_model->setText(nullptr);
    m_title->show("Source");
    showRemark({});
}

void SourceCard::display(const std::optional<SourceCounts>& counts, const ProcessorFindings& findings,
                         const std::vector<std::string>& tracePaths)
{
    if (!counts) {
        clear();
        return showRemark("There are no lines for this. Compile with -g, or install the library's debug symbols.");
    }
    const auto profile = findings.answers()[counts->subject].misses;
    const std::string& file = counts->file;
    m_model->setCounts(*counts);
    const auto [shownProfile, shownFile] = std::exchange(m_read, {profile, file});
    // While the counts fill in, the file's text stays until it has been read again, so that it does not flicker.
    if (shownFile != file) {
        m_model->setText(nullptr);
        showRemark({});
    }
    m_title->show(toQt(lastParts(file, counts->shownParts))
                  + (findings.isComparison() ? (counts->subject == 0 ? ", before" : ", after") : "")
                  + coverageSuffix(findings.answers()[counts->subject].missCoverage));
    if (shownProfile.lock() == profile && shownFile == file)
        return revealLine();
    ++m_reads;
    const auto text = std::make_shared<SourceText>();
    runInBackground(
        this,
        [text, profile, file, path = tracePaths.at(counts->subject), parts = counts->shownParts] {
            *text = readSource(file, profile->sources, path, parts);
        },
        [this, text, read = m_reads,
         omitsLines = profile->omitted[Grouping::Line].count > 0](const std::optional<Failure>& failure) {
            if (read != m_reads)
                return;
            m_model->setText(text);
            const std::string& remark = failure ? failure->message : text->remark;
            const QString omissions = omitsLines ? " Lines with no figure may have misses that were not kept." : "";
            showRemark(((remark.empty() ? "" : asSentence(remark)) + omissions).trimmed());
            m_table->setColumnWidth(SourceModel::Text, m_table->fontMetrics().horizontalAdvance('0')
                                                           * static_cast<int>(text->longestLine + 2));
            revealLine();
        });
}

void SourceCard::showRemark(const QString& remark)
{
    m_remark->setText(remark);
    m_remark->setVisible(!remark.isEmpty());
}

void SourceCard::revealLine()
{
    const auto widthOf = [this](const std::string& text) {
        return m_table->fontMetrics().horizontalAdvance(toQt(text)) + 12;
    };
    m_table->setColumnWidth(SourceModel::Misses, widthOf(groupedDigits(m_model->mostMisses())));
    m_table->setColumnWidth(SourceModel::Number, widthOf(std::to_string(m_model->rowCount({}))));
    const QModelIndex line = m_model->index(static_cast<int>(m_model->counts().line) - 1, SourceModel::Number);
    // A line that was just clicked must not move away from under the pointer.
    if (line.isValid() && line.row() != m_table->currentIndex().row()) {
        m_table->setCurrentIndex(line);
        m_table->scrollTo(line, QAbstractItemView::PositionAtCenter);
    }
}

} // namespace cachescope
