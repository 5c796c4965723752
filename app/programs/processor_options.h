#pragma once

#include "app/feature_options.h"
#include "engine/features/programs/processor/processor.h"

namespace cachescope {

/// The caches that are simulated on a memory trace.
class ProcessorOptions : public FeatureOptions
{
public:
    void declare(Arguments arguments);

    /// `base`, changed by the options that were given. Throws UsageError if they contradict each other.
    Processor appliedTo(Processor base) const;

    void declareUnder(const Arguments& parent) override { declare(parent.under("The processor, for memory traces")); }
    void applyTo(View& view) const override;
    void check(const TraceInfo& info) const override;

private:
    bool areGiven() const { return m_preset || m_rules || !m_named.presentLevels().empty(); }

    std::optional<Processor> m_preset;
    Processor m_named;
    std::optional<Rules> m_rules;
};

/// Throws UsageError if a processor's caches cannot be simulated on the trace.
void requireMemoryTrace(const TraceInfo& info);

} // namespace cachescope
