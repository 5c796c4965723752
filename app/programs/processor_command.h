#pragma once

#include "app/cli/trace_command.h"
#include "app/programs/processor_options.h"
#include "engine/features/programs/processor_tables.h"

namespace cachescope {

/// A command that replays a memory trace through a processor's caches, and prints a table.
class ProcessorCommand : public TraceCommand
{
public:
    int run() final;

protected:
    void declareProcessor(Arguments& arguments);
    void print(const Table& rows) const;

    /// Throws UsageError if the command's own options do not suit each other or the processor.
    virtual void checkOptions(const Processor& /*processor*/) const { }
    /// It is called again, with a shorter range, if the recording turns out to be damaged.
    virtual void simulate(const Processor& processor, const ReferenceRange& range, const std::string& name) const = 0;

private:
    ProcessorOptions m_processor;
};

} // namespace cachescope
