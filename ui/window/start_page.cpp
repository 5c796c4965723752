#include "ui/window/start_page.h"

#include "ui/common/widgets.h"

#include <QFileInfo>

namespace cachescope {
namespace {

constexpr std::size_t mostListed = 7;

/// The card is as wide as that many digits, if there is room.
QVBoxLayout* addCard(QHBoxLayout* row, int width)
{
    QFrame* card = makeCard();
    card->setMaximumWidth(card->fontMetrics().horizontalAdvance('0') * width);
    row->addWidget(card, width);
    auto* layout = new QVBoxLayout(card);
    layout->setContentsMargins(14, 12, 14, 14);
    layout->setSpacing(0);
    return layout;
}

void addHeading(QVBoxLayout* list, const QString& title)
{
    QLabel* heading = plainLabel(title, "headline");
    heading->setContentsMargins(6, list->isEmpty() ? 0 : 10, 0, 4);
    list->addWidget(heading);
}

void addEntry(QVBoxLayout* list, const QString& title, const QString& detail, const std::function<void()>& open)
{
    QPushButton* button =
        makeLinkButton(plainMenuText(list->parentWidget()->fontMetrics().elidedText(title, Qt::ElideMiddle, 240)));
    button->setAccessibleDescription(detail);
    // Opening may rebuild the list that the button is in.
    QObject::connect(button, &QPushButton::clicked, list, open, Qt::QueuedConnection);
    auto* label = new ElidedLabel("muted");
    label->setContentsMargins(7, 0, 0, 4);
    label->show(detail);
    list->addWidget(button);
    list->addWidget(label);
}

} // namespace

StartPage::StartPage(const WindowParts& parts)
    : m_opener(parts.opener)
{
    Opener& opener = parts.opener;
    auto* icon = new QLabel;
    icon->setPixmap(QIcon(":/cachescope/icons/cachescope.svg").pixmap(QSize(56, 56), devicePixelRatioF()));
    auto* open = new QPushButton("Open Trace…");
    open->setProperty("role", "primary");
    QPushButton* paste = makeLinkButton("Paste a reference string");

    connect(open, &QPushButton::clicked, &opener, &Opener::chooseAndOpen);
    connect(paste, &QPushButton::clicked, &opener, &Opener::paste);
    QHBoxLayout* ways = makeRow({nullptr, open, paste}, 12);
    for (const Feature& feature : allFeatures()) {
        for (const FileAction& action : feature.fileActions) {
            if (!action.startPageLabel)
                continue;
            QPushButton* button = makeLinkButton(action.startPageLabel);
            connect(button, &QPushButton::clicked, this, [parts, run = action.run] { run(parts); });
            ways->addWidget(button);
        }
    }
    ways->addStretch();

    auto* column = new QVBoxLayout(this);
    column->setSpacing(12);
    column->addStretch(2);
    column->addLayout(makeRow({nullptr, icon, plainLabel("CacheScope", "hero"), nullptr}, 12));
    column->addLayout(makeRow(
        {nullptr,
         plainLabel("Open or drop a memory, storage or web trace to see how caches of any size and policy would do.",
                    "muted"),
         nullptr}));
    column->addLayout(ways);
    column->addSpacing(6);
    QHBoxLayout* cards = makeRow({nullptr}, 12);
    column->addLayout(cards);
    column->addStretch(3);

    m_recent = addCard(cards, 36);
    addHeading(m_recent, "Recent");
    m_recent->addStretch();
    // The first job's examples have a card of their own, and the others share one.
    const std::array lists{addCard(cards, 60), addCard(cards, 60)};
    const std::vector<Example> examples = opener.examples();
    QString job;
    for (const Example& example : examples) {
        QVBoxLayout* list = lists[example.job == examples.front().job ? 0 : 1];
        if (std::exchange(job, example.job) != example.job)
            addHeading(list, "Examples: " + job.left(1).toLower() + job.mid(1));
        addEntry(list, example.title, example.description, example.open);
    }
    for (QVBoxLayout* list : lists)
        list->addStretch();
    cards->addStretch();
    connect(&opener, &Opener::recentFilesChanged, this, &StartPage::listRecentFiles);
}

void StartPage::showEvent(QShowEvent*)
{
    listRecentFiles();
}

void StartPage::listRecentFiles()
{
    if (!isVisible())
        return;
    delete std::exchange(m_recentList, new QWidget);
    m_recent->insertWidget(1, m_recentList);
    auto* list = new QVBoxLayout(m_recentList);
    list->setContentsMargins({});
    list->setSpacing(0);
    const std::vector<RecentFile> files = m_opener.recentFiles();
    for (const RecentFile& file : std::span(files).first(std::min(files.size(), mostListed)))
        addEntry(list, QFileInfo(file.path).fileName(), QFileInfo(file.path).path(),
                 [this, file] { m_opener.openFile(file.path); });
    if (files.empty())
        list->addWidget(plainLabel("  Traces that you open come here.", "muted"));
}

} // namespace cachescope
