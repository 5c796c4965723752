#include "ui/features/programs/finding_card.h"

#include "ui/features/programs/byte_strip_view.h"
#include "ui/features/programs/finding_texts.h"

#include <QRegularExpression>
#include <QScrollArea>

namespace cachescope {
namespace {

QLabel* makeParagraph(const QString& name, const char* role, Qt::TextFormat format)
{
    QLabel* label = named(plainLabel({}, role), name);
    label->setTextFormat(format);
    label->setWordWrap(true);
    label->setTextInteractionFlags(Qt::TextSelectableByMouse);
    label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    // A new size policy forgets that the height depends on the width.
    QSizePolicy policy = label->sizePolicy();
    policy.setHeightForWidth(true);
    label->setSizePolicy(policy);
    return label;
}

QString withNamesInBold(const std::string& sentence)
{
    static const QRegularExpression name("`([^`]*)`");
    return toQt(sentence).toHtmlEscaped().replace(name, "<b>\\1</b>");
}

} // namespace

FindingCard::FindingCard()
    : m_heading(named(new ElidedLabel("headline"), "Finding"))
    , m_observation(makeParagraph("Observation", "", Qt::RichText))
    , m_strip(new ByteStripView)
    , m_cure(makeParagraph("Cure", "summary", Qt::RichText))
    , m_evidence(new QFormLayout)
    , m_libraryButton(named(makeLinkButton("The library code that misses for this line"), "Library code"))
    , m_libraryLines(makeParagraph("Library lines", "", Qt::PlainText))
    , m_notes(makeParagraph("Limits of the findings", "muted", Qt::PlainText))
{
    setProperty("role", "card");
    m_evidence->setVerticalSpacing(3);
    m_libraryButton->setCheckable(true);
    connect(m_libraryButton, &QPushButton::toggled, m_libraryLines, &QWidget::setVisible);

    auto* sheet = new QWidget;
    sheet->setProperty("role", "sheet");
    auto* column = new QVBoxLayout(sheet);
    column->setContentsMargins(0, 0, 6, 0);
    column->setSpacing(10);
    for (QWidget* part : std::initializer_list<QWidget*>{m_heading, m_observation, m_strip, m_cure})
        column->addWidget(part);
    column->addLayout(m_evidence);
    column->addWidget(m_libraryButton, 0, Qt::AlignLeft);
    column->addWidget(m_libraryLines);
    column->addStretch();
    column->addWidget(m_notes);
    auto* scroller = new QScrollArea;
    scroller->setWidgetResizable(true);
    scroller->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    scroller->setFocusPolicy(Qt::NoFocus);
    scroller->setWidget(sheet);
    scroller->viewport()->setAutoFillBackground(false);
    auto* frame = new QVBoxLayout(this);
    frame->setContentsMargins(12, 9, 6, 8);
    frame->addWidget(scroller);
}

void FindingCard::display(const DiagnosisRow& row, bool isComparison, const std::vector<std::string>& notes)
{
    const auto& [observation, cure, outlook, strip] = row.line->prescription;
    m_heading->show(headingOf(row, isComparison));
    m_observation->setText(withNamesInBold(observation));
    m_strip->display(strip);
    m_cure->setText(withNamesInBold(outlook.empty() ? cure : cure + ' ' + outlook));
    while (m_evidence->rowCount() > 0)
        m_evidence->removeRow(0);
    for (const auto& [measure, value] : evidenceOf(*row.line)) {
        ElidedLabel* label = named(new ElidedLabel, measure);
        label->show(value);
        if (measure == "Function")
            label->setToolTip(plainToolTip(toQt(row.line->function).left(1000)));
        m_evidence->addRow(plainLabel(measure, "muted"), label);
    }
    showLibraryLines(*row.line);
    QStringList sentences;
    for (const std::string& note : notes)
        sentences.append(asSentence(note));
    m_notes->setText((sentences << toQt(howCostsAreEstimated)).join(' '));
}

void FindingCard::showLibraryLines(const CostlyLine& line)
{
    QStringList lines;
    QStringList wholeNames;
    for (const LibraryLine& inLibrary : line.libraryLines) {
        lines.append(libraryLineText(inLibrary, line));
        if (!inLibrary.function.empty())
            wholeNames.append(toQt(inLibrary.function).left(1000));
    }
    wholeNames.removeDuplicates();
    m_libraryButton->setVisible(!lines.isEmpty());
    m_libraryLines->setText(lines.join('\n'));
    m_libraryLines->setToolTip(plainToolTip(wholeNames.join('\n')));
    m_libraryLines->setVisible(!lines.isEmpty() && m_libraryButton->isChecked());
}

} // namespace cachescope
