#include "ui/common/banner.h"

#include <QAccessible>

namespace cachescope {

Banner::Banner(const QString& name)
    : m_text(named(plainLabel(), name))
    , m_remedy(named(makeLinkButton({}), name + ": remedy"))
{
    m_text->setWordWrap(true);
    m_text->setTextInteractionFlags(Qt::TextSelectableByMouse);
    // One long word must not widen the window.
    m_text->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    QPushButton* dismiss = named(makeLinkButton("Dismiss"), name + ": dismiss");
    QHBoxLayout* row = makeRow({m_text, m_remedy, dismiss});
    row->setStretch(0, 1);
    row->setContentsMargins(10, 3, 4, 3);
    setLayout(row);
    hide();
    connect(dismiss, &QPushButton::clicked, this, &QWidget::hide);
    connect(m_remedy, &QPushButton::clicked, this, [this] {
        hide();
        std::exchange(m_applyRemedy, [] {})();
    });
}

void Banner::post(Level level, const QString& text, const QString& remedy, std::function<void()> applyRemedy)
{
    constexpr auto roles = std::to_array({"note", "warning", "failure"});
    restyle(this, "role", roles.at(static_cast<std::size_t>(level)));
    m_text->setText(text);
    m_text->setAccessibleDescription(text);
    m_remedy->setText(remedy);
    m_remedy->setAccessibleName(remedy);
    m_remedy->setVisible(applyRemedy != nullptr);
    m_applyRemedy = std::move(applyRemedy);
    show();
    QAccessibleEvent alert(m_text, QAccessible::Alert);
    QAccessible::updateAccessibility(&alert);
}

} // namespace cachescope
