#pragma once

#include "engine/features/programs/diagnosis/diagnosis.h"
#include "engine/features/programs/diagnosis/evidence.h"

namespace cachescope {

/// What a site's evidence amounts to.
struct Verdict
{
    CostCause cause = CostCause::FirstUse;
    std::optional<AddressStep> stride;
    /// Both are shares, and nothing for a site with no misses.
    std::optional<double> lineUse;
    std::optional<double> prefetched;
};

/// `line` is the size of a first-level line.
Verdict verdictOn(const SiteEvidence& site, Bytes line);

/// The step that makes up three quarters of an instruction's steps, if any does.
std::optional<AddressStep> regularStepOf(const Accessor& accessor);

} // namespace cachescope
