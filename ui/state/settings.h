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

    /// The shown policies, the units, the processor and the charts' switches.
    void restore(Document& document) const;
    void store(const Document& document);

    /// For window geometry, folders and other small things.
    QVariant value(const char* key, const QVariant& fallback = {}) const { return m_store.value(key, fallback); }
    void setValue(const char* key, const QVariant& value) { m_store.setValue(key, value); }

private:
    QSettings m_store;
};

} // namespace cachescope
