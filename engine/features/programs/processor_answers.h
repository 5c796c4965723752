#pragma once

#include "engine/features/programs/processor_questions.h"

namespace cachescope {

/// What the figures of a processor stand for.
enum class Coverage : std::uint8_t {
    Exact,
    /// Exact for the part of the trace that has been simulated.
    Partial,
    /// An estimate for the whole, from a sample.
    Draft,
};

/// All that is known of one processor on one scope. Each part is null until it is answered.
struct ProcessorAnswers
{
    std::shared_ptr<const MissProfile> misses;
    std::shared_ptr<const GeometrySweep> sweep;
    std::shared_ptr<const ReuseProfile> reuses;
    std::shared_ptr<const Diagnosis> diagnosis = {};
    std::shared_ptr<const CallTree> calls = {};
    Coverage missCoverage = Coverage::Exact;
    bool isSweepDrafted = false;
    bool areReusesDrafted = false;

    /// The exact answers alone.
    static ProcessorAnswers in(const Answers& answers, const Scope& scope, const Processor& processor);
    /// With a draft, or the figures so far, in place of each exact answer that is missing.
    static ProcessorAnswers provisionalIn(const Answers& answers, const Scope& scope, const Processor& processor);
    void giveTo(Answers& answers, const Scope& scope, const Processor& processor) const;

    bool operator==(const ProcessorAnswers&) const = default;
};

} // namespace cachescope
