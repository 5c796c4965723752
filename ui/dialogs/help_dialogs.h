#pragma once

class QWidget;

namespace cachescope {

void showQuickGuide(QWidget& parent);
void showAbout(QWidget& parent);

} // namespace cachescope
