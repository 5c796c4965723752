#pragma once

class QMainWindow;

namespace cachescope {

class Dashboard;

struct WindowParts;

/// Fills the window's menu bar, and keeps each action enabled just while it applies.
void buildMenus(QMainWindow& window, const WindowParts& parts, Dashboard& dashboard);

} // namespace cachescope
