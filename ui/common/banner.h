#pragma once

#include "ui/common/widgets.h"

namespace cachescope {

/// A message above the charts that does not block the window, with an optional button for a remedy.
class Banner : public QFrame
{
public:
    enum class Level : std::uint8_t { Note, Warning, Failure };

    explicit Banner(const QString& name);

    void post(Level level, const QString& text, const QString& remedy = {}, std::function<void()> applyRemedy = {});

private:
    QLabel* m_text;
    QPushButton* m_remedy;
    std::function<void()> m_applyRemedy;
};

} // namespace cachescope
