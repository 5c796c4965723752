#pragma once

#include "app/arguments.h"
#include "engine/features/programs/processor/processor.h"

namespace cachescope {

/// The caches that are simulated on a memory trace.
class ProcessorOptions
{
public:
    void declare(Arguments arguments);

    /// `base`, changed by the options that were given. Throws UsageError if they contradict each other.
    Processor appliedTo(Processor base) const;
    bool areGiven() const { return m_preset || m_rules || !m_named.presentLevels().empty(); }

private:
    std::optional<Processor> m_preset;
    Processor m_named;
    std::optional<Rules> m_rules;
};

} // namespace cachescope
