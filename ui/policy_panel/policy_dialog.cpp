#include "ui/policy_panel/policy_dialog.h"

#include "engine/core/text.h"
#include "ui/policy_panel/sweep_chart.h"

namespace cachescope {

PolicyDialog::PolicyDialog(Document& document, const Policy& policy, QWidget* parent)
    : FormDialog("Tune " + toQt(policy.kind().title), "&Add as a New Row", parent)
    , m_document(document)
    , m_original(policy)
    , m_policy(policy)
    , m_replace(m_buttons->addButton("&Change This Row", QDialogButtonBox::ActionRole))
    , m_swept(new QComboBox)
    , m_chart(named(new ChartView, "Parameter sweep"))
    , m_status(named(plainLabel({}, "muted"), "Tuned policy"))
{
    m_form->addRow(plainLabel(toQt(policy.kind().explanation)));
    for (std::size_t index = 0; index < policy.parameters().size(); ++index)
        addParameter(index);
    m_swept->setSizePolicy(QSizePolicy::Fixed, QSizePolicy::Fixed);
    addField("&Sweep at A", m_swept);
    m_chart->setMinimumSize(560, 220);
    m_form->addRow(m_chart);
    m_form->addRow(m_status);

    connect(m_swept, &QComboBox::currentIndexChanged, this, &PolicyDialog::sweep);
    connect(m_chart, &ChartView::landmarkClicked, this, [this](double place) {
        const auto index = static_cast<std::size_t>(m_swept->currentIndex());
        if (const auto value = m_policy.kind().parameters.at(index).parse(
                m_chart->spec().plot.x.names.value(qRound(place)).toStdString()))
            change(index, *value);
    });
    connect(m_replace, &QPushButton::clicked, this, [this] {
        m_document.editView([this](View& view) {
            view.setShown(m_original, false);
            view.setShown(m_policy, true);
        });
        accept();
    });
    connect(&document, &Document::changed, this, &PolicyDialog::refresh);
    sweep();
}

void PolicyDialog::done(int result)
{
    // Enter in a box that has just been refused must not add what was there before.
    if (result == Accepted && !m_problem.isEmpty())
        return;
    disconnect(&m_document, nullptr, this, nullptr);
    m_document.editView([&](View& view) {
        view.sweep.reset();
        if (result == Accepted)
            view.setShown(m_policy, true);
    });
    FormDialog::done(result);
}

void PolicyDialog::addParameter(std::size_t index)
{
    const PolicyParameter& parameter = m_policy.kind().parameters.at(index);
    QWidget* field = nullptr;
    if (parameter.type == PolicyParameter::Type::Word) {
        auto* box = new QComboBox;
        box->addItems(toQt(parameter.words).split(' '));
        connect(box, &QComboBox::activated, this, [this, index](int place) { change(index, place); });
        m_displays.emplace_back([box](const QString& text) { box->setCurrentText(text); });
        field = box;
    } else {
        auto* edit = new CheckedEdit({}, [this, index, &parameter](const std::string& text) {
            change(index, m_policy.with(parameter.name + '=' + text).parameters()[index]);
        });
        connect(edit, &CheckedEdit::rejected, this, [this](const QString& reason) {
            m_problem = reason;
            refresh();
        });
        m_displays.emplace_back([edit](const QString& text) { edit->display(text); });
        field = edit;
    }
    field->setFixedWidth(fontMetrics().horizontalAdvance("second-use") + 36);
    field->setToolTip(plainToolTip(capitalized(parameter.range() + "; usually " + parameter.text(parameter.usual))));
    addField(toQt(parameter.name), field, plainLabel(toQt(parameter.explanation), "muted"));
    m_swept->addItem(toQt(parameter.name));
}

void PolicyDialog::change(std::size_t index, double value)
{
    m_policy = m_policy.with(index, value);
    m_problem.clear();
    sweep();
}

void PolicyDialog::sweep()
{
    m_document.editView([this](View& view) {
        view.sweep = {m_policy, static_cast<std::size_t>(m_swept->currentIndex())};
    });
    refresh();
}

void PolicyDialog::refresh()
{
    const auto scene = m_document.scene();
    // Another trace has taken its place.
    if (!scene || !scene->view().sweep)
        return reject();
    for (std::size_t index = 0; index < m_displays.size(); ++index)
        m_displays[index](toQt(m_policy.kind().parameters[index].text(m_policy.parameters()[index])));
    m_chart->setSpec(sweepChart({*scene, m_document.chartOptions(), Theme::current()}));
    const std::string reason = scene->resolved().circumstances.whyUnusable(m_policy);
    const QString problem =
        !m_problem.isEmpty() || reason.empty() ? m_problem : toQt(m_policy.name() + ' ' + reason + '.');
    restyle(m_status, "role", problem.isEmpty() ? "muted" : "error");
    m_status->setText(problem.isEmpty()
                          ? toQt(m_policy.name() + " at " + scene->describe(scene->resolved().capacities[0])
                                 + ". Click a point to take its value.")
                          : problem);
    m_action->setEnabled(problem.isEmpty() && m_policy != m_original);
    m_replace->setEnabled(m_action->isEnabled());
}

} // namespace cachescope
