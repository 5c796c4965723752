#pragma once

#include "ui/state/document.h"

#include <QSettings>

namespace cachescope {

struct RecentFile
{
    QString path;
    ReadOptions options;
};

/// What is remembered between runs. A value that is missing or damaged falls back to its default.
class Settings
{
public:
    Settings();

    ThemeChoice theme() const;
    void setTheme(ThemeChoice choice);

    std::vector<RecentFile> recentFiles() const;
    /// The import choices that the file was last opened with.
    ReadOptions optionsFor(const QString& path) const;
    void noteOpened(const RecentFile& file);
    void clearRecentFiles();

    /// The shown policies, the units, and the state of the given switches of the charts.
    void restore(Document& document, std::span<const ChartSwitch* const> switches) const;
    void store(const Document& document, std::span<const ChartSwitch* const> switches);

    /// For window geometry, folders, and the features' own settings.
    QVariant value(const char* key, const QVariant& fallback = {}) const { return m_file.value(key, fallback); }
    void setValue(const char* key, const QVariant& value) { m_file.setValue(key, value); }

private:
    QSettings m_file;
};

} // namespace cachescope
