#include "ui/state/settings.h"

#include "engine/session/saving/trace_json.h"
#include "ui/common/background.h"
#include "ui/common/text.h"

#include <QEvent>

namespace cachescope {
namespace {

constexpr int layoutVersion = 1;
constexpr std::size_t mostRecentFiles = 10;

constexpr auto themeNames = std::to_array({"system", "light", "dark"});
QByteArray keyOf(const ChartSwitch& chartSwitch)
{
    return "charts/" + QByteArray::fromStdString(std::string(chartSwitch.key));
}

/// QSettings would write from the event loop after each change, and wait there for the disk.
class NoWritesFromEventLoop : public QObject
{
public:
    using QObject::QObject;

    bool eventFilter(QObject*, QEvent* event) override { return event->type() == QEvent::UpdateRequest; }
};

} // namespace

Settings::Settings()
    : m_file(QSettings::IniFormat, QSettings::UserScope, "cachescope", "cachescope")
{
    m_file.installEventFilter(new NoWritesFromEventLoop(&m_file));
    if (!m_file.contains("version"))
        m_file.setValue("version", layoutVersion);
}

ThemeChoice Settings::theme() const
{
    const auto* found = std::find(themeNames.begin(), themeNames.end(), value("theme").toString());
    return found == themeNames.end() ? ThemeChoice::System : static_cast<ThemeChoice>(found - themeNames.begin());
}

void Settings::setTheme(ThemeChoice choice)
{
    setValue("theme", themeNames.at(static_cast<std::size_t>(choice)));
}

std::vector<RecentFile> Settings::recentFiles() const
{
    const QStringList paths = value("recent/paths").toStringList();
    const QStringList options = value("recent/options").toStringList();
    std::vector<RecentFile> files;
    for (qsizetype i = 0; i < paths.size(); ++i)
        files.push_back({paths[i], readOptionsFrom(options.value(i).toStdString())});
    return files;
}

ReadOptions Settings::optionsFor(const QString& path) const
{
    for (const RecentFile& file : recentFiles()) {
        if (file.path == path)
            return file.options;
    }
    return {};
}

void Settings::noteOpened(const RecentFile& file)
{
    QStringList paths{file.path};
    QStringList options{toQt(toJsonText(file.options))};
    for (const RecentFile& older : recentFiles()) {
        if (older.path != file.path && static_cast<std::size_t>(paths.size()) < mostRecentFiles) {
            paths.append(older.path);
            options.append(toQt(toJsonText(older.options)));
        }
    }
    setValue("recent/paths", paths);
    setValue("recent/options", options);
    // Instances share their changes. The destructor writes whatever comes after this.
    backgroundPool()->start([path = m_file.fileName()] { QSettings(path, QSettings::IniFormat).sync(); });
}

void Settings::clearRecentFiles()
{
    m_file.remove("recent");
}

void Settings::restore(Document& document, std::span<const ChartSwitch* const> switches) const
{
    document.editChartOptions([&](ChartOptions& options) {
        for (const ChartSwitch* chartSwitch : switches) {
            const bool isOn = value(keyOf(*chartSwitch), chartSwitch->isUsuallyOn).toBool();
            if (!chartSwitch->key.empty() && isOn != chartSwitch->isUsuallyOn)
                options.choose(*chartSwitch, isOn);
        }
    });
    if (value("view/capacityInObjects").toBool())
        document.chooseUnit(Unit::Items);
    document.editView([this](View& view) {
        view.unit = value("view/capacityInBytes").toBool() ? Unit::Bytes : Unit::Items;
        view.choosesUnit = view.unit == Unit::Items && !value("view/capacityInObjects").toBool();
        view.metric = value("view/byteMissRate").toBool() ? Metric::Bytes : Metric::Requests;
        std::vector<Policy> policies;
        for (const QString& name : value("view/policies").toStringList()) {
            if (const auto policy = findPolicy(name.toStdString()))
                policies.push_back(*policy);
        }
        if (!policies.empty())
            view.policies = policies;
    });
}

void Settings::store(const Document& document, std::span<const ChartSwitch* const> switches)
{
    const ChartOptions& options = document.chartOptions();
    for (const ChartSwitch* chartSwitch : switches) {
        if (!chartSwitch->key.empty())
            setValue(keyOf(*chartSwitch),
                     options.isChosen(*chartSwitch) ? options.isOn(*chartSwitch) : chartSwitch->isUsuallyOn);
    }
    QStringList policies;
    for (const Policy& policy : document.view().policies)
        policies.append(toQt(policy.name()));
    setValue("view/policies", policies);

    setValue("view/capacityInBytes", !document.view().choosesUnit && document.view().unit == Unit::Bytes);
    setValue("view/capacityInObjects", document.prefersObjects());
    setValue("view/byteMissRate", document.view().metric == Metric::Bytes);
}

} // namespace cachescope
