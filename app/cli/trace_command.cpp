#include "app/cli/trace_command.h"

#include "engine/core/atomic_file.h"
#include "engine/core/humanize.h"
#include "engine/core/text.h"

#include <fmt/format.h>

namespace cachescope {

void writeToStandardOutput(std::string_view text)
{
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0)
        throw WriteError("cannot write to standard output: " + describeErrno(errno));
}

void TraceCommand::declare(Arguments arguments)
{
    arguments.positional("TRACE", "A trace file, or - for standard input", m_path);
    declareOwn(arguments);
    declareReadOptions(arguments, m_options);
}

void TraceCommand::declareJson(Arguments& arguments)
{
    arguments.flag("--json", "Print JSON", [this] { m_style = TableStyle::Json; });
}

TraceReader TraceCommand::open() const
{
    return {source(), m_options};
}

void TraceCommand::stream(TraceReader& reader, const AccessSink& sink)
{
    reader.read(sink);
    reportRemarks(reader.info());
}

std::shared_ptr<const Trace> TraceCommand::load(TraceReader& reader)
{
    auto trace = Trace::load(reader, Trace::Names::Drop);
    reportRemarks(trace->info());
    return trace;
}

void TraceCommand::noteReadsAlone(const TraceInfo& info)
{
    if (info.playbackKind().playsCommands)
        fmt::print(stderr, "note: {}: this is of the reads alone, ignoring writes, deletes and expiry\n", info.name);
}

TableWriter TraceCommand::table(std::vector<std::string> columns) const
{
    if (m_options.sampleRate < 1 && std::find(columns.begin(), columns.end(), "exact") == columns.end())
        columns.emplace_back("exact");
    return {std::move(columns), m_style, writeToStandardOutput};
}

void TraceCommand::addRow(TableWriter& writer, std::initializer_list<Cell> cells) const
{
    if (m_options.sampleRate == 1)
        return writer.addRow(cells);
    std::vector<Cell> marked(cells);
    marked.emplace_back(false);
    writer.addRow(marked);
}

} // namespace cachescope
