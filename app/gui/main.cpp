#include "app/common_options.h"
#include "app/gui/export_options.h"
#include "app/view_options.h"
#include "engine/workloads/workload.h"
#include "ui/window/main_window.h"

#include <QApplication>

#include <fmt/format.h>

namespace cachescope {
namespace {

class Window : public Command
{
public:
    explicit Window(char* programName)
        : m_qtArguments{programName, nullptr}
    {
    }

    void declare(Arguments arguments) override
    {
        arguments.positionals("TRACE", "A trace or saved analysis, or - for standard input; two are compared", m_paths,
                              false);
        arguments.option("--example", "NAME", "A generated trace; see 'cachescope-cli generate --help'",
                         [this](const std::string& text) { m_example = &workloadNamed(text); });
        arguments.flag("--follow", "Keep reading as the file grows", [this] { m_follows = true; });
        m_view.declare(arguments.under("What is shown"));
        m_export.declare(arguments.under("Export"));
        declareReadOptions(arguments, m_options);
        arguments.examples("  cachescope sort.lackey\n"
                           "  cachescope before.lackey after.lackey --ops read,write\n"
                           "  cachescope access.log --export charts --export-format png,pdf --capacity 64MiB,1GiB");
    }

    int run() override
    {
        const std::vector<OpenRequest> traces = requests();
        const bool exports = !m_export.job.folder.empty();
        if (m_export.isUsed && !exports)
            throw UsageError("the export options need --export DIR");
        if (m_export.startsWarm && !m_export.selection)
            throw UsageError("--warm needs --select");
        if (exports && (traces.empty() || m_follows))
            throw UsageError("--export needs a trace that ends");
        if (exports)
            qputenv("QT_QPA_PLATFORM", "offscreen");
        else if (qEnvironmentVariableIsEmpty("DISPLAY") && qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY")
                 && qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
            throw std::runtime_error("there is no display; use --export DIR to write the charts, or cachescope-cli");

        // A server has no desktop session, and Qt would warn of that.
        if (exports && qEnvironmentVariableIsEmpty("XDG_RUNTIME_DIR"))
            qputenv("QT_LOGGING_RULES", "default.warning=false");
        int count = 1;
        const QApplication application(count, m_qtArguments.data());
        prepareApplication();
        return exports ? runExport(traces) : runWindow(traces);
    }

private:
    std::vector<OpenRequest> requests() const
    {
        std::vector<OpenRequest> traces;
        if (m_example)
            traces.push_back({m_example->source(), m_options});
        for (const std::string& path : m_paths)
            traces.push_back({m_follows ? TraceSource::followedFile(path) : TraceSource::file(path), m_options});
        if (traces.size() > 2)
            throw UsageError("give one trace, or two to compare");
        return traces;
    }

    int runExport(const std::vector<OpenRequest>& traces) const
    {
        const auto viewFor = [this](const Results& results) {
            m_view.check(results.info);
            View view = results.savedView ? m_view.appliedTo(*results.savedView) : m_view.appliedTo({}, results.info);
            if (m_export.selection)
                view.selection = {*m_export.selection, m_export.startsWarm};
            return view;
        };
        m_export.job.run(traces, {[](const Results& results) { reportRemarks(results.info); }, viewFor,
                                  [](const std::string& path) { fmt::print("{}\n", path); },
                                  [](const std::string& message) { fmt::print(stderr, "warning: {}\n", message); }});
        return 0;
    }

    int runWindow(const std::vector<OpenRequest>& traces) const
    {
        MainWindow window;
        Document& document = window.document();
        const auto applyOptions = [this](View& view) { view = m_view.appliedTo(view); };
        document.editView(applyOptions);
        if (!traces.empty())
            document.open(traces.front(), true, applyOptions);
        if (traces.size() > 1)
            document.compareWith(traces.back());
        window.show();
        return QApplication::exec();
    }

    std::array<char*, 2> m_qtArguments;
    std::vector<std::string> m_paths;
    const Workload* m_example = nullptr;
    bool m_follows = false;
    ReadOptions m_options;
    ViewOptions m_view;
    ExportOptions m_export;
};

} // namespace
} // namespace cachescope

int main(int argc, char** argv)
{
    using namespace cachescope;
    return runProgram({"cachescope", "Charts how caches of any size and policy would do on a trace.",
                       std::make_shared<Window>(argv[0])},
                      {}, argc, argv);
}
