#include "ui/features/programs/levels_card.h"

#include "engine/features/programs/processor/presets.h"
#include "ui/features/programs/processor_dialog.h"

namespace cachescope {

LevelsCard::LevelsCard(Document& document)
    : m_document(document)
    , m_presets(named(new QComboBox, "Processor"))
    , m_guesses(named(new ElidedLabel("muted"), "Guesses"))
    , m_table(new MissTableView("Levels", MissTableView::Header::WithLegend))
{
    setProperty("role", "card");
    for (const Preset& preset : allPresets())
        m_presets->addItem(toQt(preset.title));
    m_presets->setPlaceholderText("Custom");
    connect(m_presets, &QComboBox::activated, this, &LevelsCard::choosePreset);
    QPushButton* edit = makeLinkButton("Edit…");
    connect(edit, &QPushButton::clicked, this, &LevelsCard::editProcessor);
    connect(m_table, &MissTableView::rowChosen, this, [this](std::size_t row) { emit levelChosen(m_levels.at(row)); });
    auto* limits = new ElidedLabel("muted");
    limits->show(toQt(whatIsNotModelled));

    auto* column = new QVBoxLayout(this);
    column->setContentsMargins(10, 5, 8, 5);
    column->setSpacing(2);
    QLabel* title = makeBuddyLabel("&Processor", m_presets);
    title->setProperty("role", "title");
    column->addLayout(makeRow({title, m_presets, edit, m_guesses, nullptr}));
    m_table->setFixedHeight(m_table->heightForRows(5));
    column->addWidget(m_table);
    column->addWidget(limits);
}

void LevelsCard::display(const ProcessorFindings& findings)
{
    m_levels = findings.levels();
    m_table->display(MissTable::ofLevels(findings));
    m_table->choose(static_cast<std::size_t>(std::ranges::find(m_levels, findings.level()) - m_levels.begin()));
    m_table->setFixedHeight(m_table->heightForRows(static_cast<int>(m_levels.size())));
}

void LevelsCard::clear()
{
    m_table->display({});
}

void LevelsCard::choosePreset(int index)
{
    m_document.editView([index](View& view) {
        const Processor chosen{allPresets()[index].processor.levels, processorOf(view).rules};
        // This machine's processor is remembered as no choice, since the settings may move to another machine.
        chooseProcessor(view, chosen == allPresets().front().processor ? std::nullopt : std::optional(chosen));
    });
}

void LevelsCard::editProcessor()
{
    auto* dialog = new ProcessorDialog(processorOf(m_document.view()), window());
    connect(dialog, &QDialog::accepted, this,
            [this, dialog] { m_document.editView([&](View& view) { chooseProcessor(view, dialog->processor()); }); });
    dialog->open();
}

void LevelsCard::showProcessor(const Processor& processor)
{
    const Preset* preset = presetOf(processor);
    // This machine may well be one of the others.
    if (m_presets->currentIndex() < 0 || allPresets()[m_presets->currentIndex()].processor.levels != processor.levels)
        m_presets->setCurrentIndex(preset ? static_cast<int>(preset - allPresets().data()) : -1);
    m_guesses->show(processorRemarks(processor));
}

} // namespace cachescope
