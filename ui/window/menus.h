#pragma once

class QMainWindow;

namespace cachescope {

class Dashboard;
class Document;
class Exporter;
class Opener;
class Settings;

struct MenuTargets
{
    QMainWindow& window;
    Document& document;
    Settings& settings;
    Opener& opener;
    Exporter& exporter;
    Dashboard& dashboard;
};

/// Fills the window's menu bar, and keeps each action enabled just while it applies.
void buildMenus(const MenuTargets& targets);

} // namespace cachescope
