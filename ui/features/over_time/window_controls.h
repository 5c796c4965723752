#pragma once

#include "ui/common/widgets.h"
#include "ui/state/document.h"

namespace cachescope {

/// Sets the working set's window: how many of the latest records it spans.
class WindowControls : public QWidget
{
public:
    explicit WindowControls(Document& document);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void refresh();

    Document& m_document;
    StopSlider* m_slider;
    CheckedEdit* m_edit = nullptr;
};

} // namespace cachescope
