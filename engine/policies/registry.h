#pragma once

#include "engine/policies/circumstances.h"

namespace cachescope {

/// Adds a policy after the built-in ones, for as long as the process runs. Throws UsageError if the name is taken.
Policy registerPolicy(PolicyKind kind);

/// Stands for a plugin that is not loaded, so that saved results can be shown. No list has it, and it cannot run.
Policy absentPolicy(const std::string& name);

/// A policy of each kind, with its usual parameters.
std::vector<Policy> allPolicies();
/// "s3fifo" or "NAME:key=value", give or take case and hyphens. Throws UsageError, listing the choices.
Policy policyNamed(std::string_view text);
/// Like policyNamed(), but gives nothing for what this release does not know.
std::optional<Policy> findPolicy(std::string_view text);
/// "lru,arc" or "all". With "all", the policies that the circumstances do not allow are left out.
std::vector<Policy> policiesNamed(std::string_view list, const Circumstances& circumstances = {});

const Policy& lruPolicy();
const Policy& beladyPolicy();
/// The readable handful that the window starts with.
std::vector<Policy> defaultPolicies();

} // namespace cachescope
