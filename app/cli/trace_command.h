#pragma once

#include "app/common_options.h"
#include "engine/core/table_writer.h"
#include "engine/reading/trace/trace.h"
#include "engine/reading/trace/trace_reader.h"

namespace cachescope {

/// Throws if standard output takes no more.
void writeToStandardOutput(std::string_view text);

/// A command that reads one trace and prints a table.
class TraceCommand : public Command
{
public:
    void declare(Arguments arguments) final;

protected:
    virtual void declareOwn(Arguments& arguments) = 0;
    void declareJson(Arguments& arguments);

    TraceSource source() const { return TraceSource::file(m_path); }
    const ReadOptions& options() const { return m_options; }
    bool wantsJson() const { return m_style == TableStyle::Json; }

    /// Shows progress if standard error is a terminal.
    TraceReader open() const;
    /// stream() and load() report the trace's warnings at the end.
    static void stream(TraceReader& reader, const AccessSink& sink);
    static std::shared_ptr<const Trace> load(TraceReader& reader);

    /// For a measure that knows nothing of writes, deletes and expiry.
    static void noteReadsAlone(const TraceInfo& info);

    /// Adds an "exact" column if the trace is a sample; addRow() fills it in.
    TableWriter table(std::vector<std::string> columns) const;
    void addRow(TableWriter& writer, std::initializer_list<Cell> cells) const;

private:
    std::string m_path;
    ReadOptions m_options;
    TableStyle m_style = TableStyle::Csv;
};

} // namespace cachescope
